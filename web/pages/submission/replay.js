// Replays the episodes that were played on one instance, a step at a time.
import { histogram } from "../../charts/histogram.js";
import { routeMap } from "../../charts/map.js";
import { timeline } from "../../charts/timeline.js";
import { currentAddress, remember } from "../../core/address.js";
import { fill, h } from "../../core/dom.js";
import { count, number } from "../../core/format.js";
import { describeInstance } from "../../core/problems.js";
import { scoreOf, wasLate } from "../../core/simulation.js";
import { button, field, select } from "../../ui/forms.js";
import { card } from "../../ui/parts.js";
import { mapLegend, playedStop, playedTimelineCard, statesOf } from "./views.js";

const STEP_MS = 350;

/**
 * @param {Api.PlayedEpisode} episode
 * @returns {({node: number} & Api.Step)[]}
 */
function stepsOf({ tour, tour_time, reward, penalty, violation }) {
  return tour.slice(1).map((node, leg) => ({
    node,
    tour_time: tour_time[leg],
    reward: reward[leg],
    penalty: penalty[leg],
    violation: violation[leg],
  }));
}

/**
 * For each node, the share of the visits to it that were late.
 * @param {Api.Instance} instance
 * @param {Api.PlayedEpisode[]} episodes
 */
function lateShares(instance, episodes) {
  const visits = Map.groupBy(episodes.flatMap(stepsOf), (step) => step.node);
  return new Map(
    [...visits].map(([node, steps]) => [
      node,
      steps.filter((step) => wasLate(step, instance.n_nodes)).length / steps.length,
    ]),
  );
}

/**
 * @param {Api.Step[]} steps those taken so far
 * @param {number} total
 */
function progressOf(steps, total) {
  const time = number(steps.at(-1)?.tour_time ?? 0, 2, 2);
  const score = number(scoreOf(steps), 2, 2);
  return `Step ${steps.length} of ${total} · time ${time} · score ${score}`;
}

/**
 * @param {Api.PlayedEpisode[]} episodes
 * @param {number} chosen
 * @param {(index: number) => void} onChange
 */
function episodeChooser(episodes, chosen, onChange) {
  /** @type {[string, string][]} */
  const options = episodes.map(({ score }, index) => [
    String(index),
    `${index + 1}: score ${number(score)}`,
  ]);
  return select("episode", options, String(chosen), (value) => {
    remember({ episode: Number(value) + 1 });
    onChange(Number(value));
  });
}

/**
 * A slider over an episode's steps, and the button that moves it by itself.
 * @param {() => void} onMove
 * @param {AbortSignal} signal
 */
function player(onMove, signal) {
  const slider = h("input", { type: "range", min: 0, "aria-label": "Step" });
  const toggle = button("Play", () => (timer ? pause() : play()), "primary");
  let timer = 0;
  function pause() {
    clearInterval(timer);
    timer = 0;
    toggle.textContent = "Play";
  }
  function play() {
    if (slider.value === slider.max) slider.value = "0";
    toggle.textContent = "Pause";
    onMove();
    timer = setInterval(() => {
      slider.stepUp();
      onMove();
      if (slider.value === slider.max) pause();
    }, STEP_MS);
  }
  slider.addEventListener("input", () => {
    pause();
    onMove();
  });
  signal.addEventListener("abort", pause);
  return { slider, toggle, pause };
}

/**
 * @param {Api.Instance} instance
 * @param {Api.PlayedEpisode[]} episodes at least one
 * @param {AbortSignal} signal
 */
export function replay(instance, episodes, signal) {
  const asked = Number(currentAddress().query.get("episode")) - 1;
  let index = episodes[asked] ? asked : 0;
  const shares = lateShares(instance, episodes);
  const [map, times, reading] = [routeMap(instance), timeline(instance), h("output")];
  const spread = histogram(
    episodes.map((episode) => episode.score),
    {
      label: "Histogram of scores",
      unit: "episode",
      marker: () => [episodes[index].score, `episode ${index + 1}`],
    },
  );
  const { slider, toggle, pause } = player(() => show(true), signal);

  /** @param {boolean} moving */
  function show(moving) {
    const { tour } = episodes[index];
    const steps = stepsOf(episodes[index]).slice(0, slider.valueAsNumber);
    const stops = steps.map((step) =>
      playedStop(instance, step.node, step, shares.get(step.node) ?? 0),
    );
    map.show({
      paths: [tour.slice(0, steps.length + 1)],
      states: statesOf(stops, tour[steps.length]),
    });
    times.show(stops, moving);
    fill(reading, progressOf(steps, tour.length - 1));
  }

  function load() {
    pause();
    slider.max = String(episodes[index].tour.length - 1);
    slider.value = slider.max;
    spread.redraw();
    show(false);
  }

  const chooser = episodeChooser(episodes, index, (chosen) => {
    index = chosen;
    load();
  });
  load();
  return [
    card(
      { title: "Replay", note: describeInstance(instance) },
      h("div", { class: "player" }, field("Episode", chooser), toggle, slider, reading),
      map.element,
      mapLegend(instance, ["site late", "Late in this episode"]),
    ),
    h(
      "div",
      { class: "columns lopsided" },
      playedTimelineCard(times.element, "Its visits, and how often each was late in all episodes."),
      card({ title: "Spread of scores", note: count(episodes.length, "episode") }, spread.element),
    ),
  ];
}

// Entries for tests and for the benchmark.

// Tours of the generated instance {n_nodes: 20, seed: 1}.
export const TOURS = {
  good: [1, 14, 3, 10, 11, 9, 16, 8, 19, 4, 1],
  fair: [1, 3, 10, 9, 1],
  reckless: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 1],
};

// Teams "ID 0" onwards enter a new competition. Returns the last, which also ranks last.
export async function crowdedBoard(server, id, size) {
  await server.competition(id);
  const enter = async (number, tour) => {
    const team = await server.team(`${id} ${number}`);
    await server.submit(id, team, tour);
    return team;
  };
  let next = 0;
  const worker = async () => {
    while (next < size - 1) await enter(next, [...TOURS.good.slice(0, 2 + (next++ % 9)), 1]);
  };
  await Promise.all(Array.from({ length: 16 }, worker));
  return enter(size - 1, TOURS.reckless);
}

// One team enters two episodes for each instance of a new replay competition.
export async function longReplay(server, id, count) {
  await server.competition(
    id,
    { mode: "replay", samples: 2, seed: 5 },
    { n_nodes: 5, count, seed: 1 },
  );
  const { instances } = await server.call("GET", `/competitions/${id}/instances`);
  const played = { nodes: 5, seed: 5, tours: { tour001: [1, 2, 1], tour002: [1, 4, 3, 5, 1] } };
  const team = await server.team(`${id} team`);
  const entry = Object.fromEntries(instances.map(({ name }) => [name, played]));
  return { team, id: (await server.submit(id, team, entry)).id };
}

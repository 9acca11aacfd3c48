// Submissions, newest first: everybody's, or one team's.
import { path, withQuery } from "../../core/address.js";
import { get } from "../../core/api.js";
import { number } from "../../core/format.js";
import { emptyState } from "../../ui/feedback.js";
import { badge, card, marginColumn, teamName, when } from "../../ui/parts.js";
import { olderOnRequest } from "../../ui/table.js";
import { submissionLink } from "./common.js";

/**
 * @param {Api.Competition} competition
 * @param {{team?: number, action?: (submission: Api.SubmissionSummary) => Child}} options
 */
export function submissionTable({ id, precision, exact, instance_count }, { team, action }) {
  /** @type {(query: object) => Promise<Api.SubmissionSummary[]>} */
  const fetchRows = async (query) =>
    (await get(withQuery(path`/competitions/${id}/submissions`, { ...query, team_id: team })))
      .submissions;
  return olderOnRequest(
    {
      label: "Submissions",
      search: team ? undefined : { label: "Find a team", text: (row) => row.team },
      empty: emptyState("No submissions yet", "Each one appears here as soon as it is scored."),
      columns: [
        {
          title: "Entry",
          sort: (row) => row.id,
          cell: (row) => [
            submissionLink(row.id),
            row.disqualified && badge("Disqualified", "bad", row.reason ?? ""),
          ],
        },
        !team && {
          title: "Team",
          kind: "name",
          sort: (row) => row.team,
          cell: (row) => teamName(row.team),
        },
        {
          title: "Score",
          kind: "number",
          sort: (row) => row.score,
          cell: (row) => number(row.score, precision, exact ? 0 : precision),
        },
        !exact && marginColumn(null),
        instance_count > 1 && {
          title: "Instances",
          kind: "number wide",
          cell: (row) => `${number(row.covered)} of ${number(instance_count)}`,
        },
        {
          title: "Sent",
          kind: `number muted ${team ? "" : "wide"}`,
          cell: (row) => when(row.submitted_at),
        },
        action ? { title: "Actions", kind: "actions", cell: action } : false,
      ],
    },
    fetchRows,
  );
}

/** @param {Api.Competition} competition */
export async function submissionsTab(competition) {
  return card({ title: "Submissions" }, await submissionTable(competition, {}));
}

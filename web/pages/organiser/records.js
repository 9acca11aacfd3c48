// The audit log and the backup.
import { withQuery } from "../../core/address.js";
import { download, get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { instant, NOTHING } from "../../core/format.js";
import { button } from "../../ui/forms.js";
import { card } from "../../ui/parts.js";
import { olderOnRequest } from "../../ui/table.js";

/** @param {Api.AuditEvent} event */
function detailOf({ detail }) {
  const text = Object.entries(detail ?? {})
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
    .join(", ");
  return h("span", { class: "excerpt", title: text }, text);
}

/** @param {AbortSignal} signal */
export async function recordsTab(signal) {
  /** @type {(query: {limit: number}) => Promise<Api.AuditEvent[]>} */
  const fetchEvents = async (query) => (await get(withQuery("/audit", query), signal)).events;
  const log = await olderOnRequest(
    {
      label: "Audit log",
      search: {
        label: "Find an event",
        text: (event) => `${event.actor} ${event.action} ${event.competition ?? ""}`,
      },
      columns: [
        {
          title: "When",
          kind: "muted",
          sort: (event) => event.id,
          cell: (event) => instant(event.at),
        },
        { title: "Who", sort: (event) => event.actor, cell: (event) => event.actor },
        { title: "What", cell: (event) => h("code", {}, event.action) },
        { title: "Competition", cell: (event) => event.competition ?? NOTHING },
        { title: "Detail", kind: "detail muted", cell: detailOf },
      ],
    },
    fetchEvents,
  );
  return [
    card({
      title: "Backup",
      note: "A consistent copy of the database. It holds every secret, so keep it safe.",
      actions: button("Download a backup", () => download("/backup", "tourney-backup.db")),
    }),
    card({ title: "Audit log" }, log),
  ];
}

#include "sim/referee/verify.h"

#include "base/text.h"
#include "client/command/actions.h"
#include "client/command/output.h"

static json_t *describe(const Verdict *verdict) {
    json_t *differences = json_array();
    for (Slice rest = buffer_slice(&verdict->differences); rest.size;) {
        Slice line = slice_cut(&rest, '\n');
        json_array_append_new(differences, json_stringn_nocheck(line.data, line.size));
    }
    return json_pack("{sssbsbsisisisiso}", "competition", verdict->competition, "verified",
                     verdict->difference_count == 0 && !verdict->sealed, "sealed", verdict->sealed,
                     "submissions", verdict->submissions, "recomputed", verdict->recomputed,
                     "entries", verdict->entries, "difference_count", verdict->difference_count,
                     "differences", differences);
}

bool run_verify(Invocation *invocation, Error *error) {
    const char *path = input_path(given_text(invocation, "bundle"));
    Verdict verdict = {0};
    bool ok = bundle_verify(path, given_threads(invocation), &verdict, error) &&
              output_packed(invocation, describe(&verdict), error);
    int count = verdict.difference_count;
    if (ok && count) {
        invocation->exit_code = EXIT_DIFFERENT;
        ok = fail(error, ERROR_INVALID, "%s: %d difference%s", path, count, count == 1 ? "" : "s");
    }
    verdict_free(&verdict);
    return ok;
}

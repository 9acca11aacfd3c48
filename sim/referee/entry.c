#include "sim/referee/modes.h"

static bool judge(const Entry *entry, bool form_only, Tally *tally, Arena *arena, Error *error) {
    if (!tally_start(tally, entry->competition, entry->roster, arena, error)) {
        return false;
    }
    if (entry->competition->mode == MODE_TOUR
            ? judge_solutions(entry, form_only, tally, arena, error)
            : judge_episodes(entry, form_only, tally, arena, error)) {
        return true;
    }
    if (error->kind == ERROR_MALFORMED) {
        error->kind = ERROR_INVALID; // the request was well-formed, whatever its file is
    }
    return false;
}

bool entry_score(const Entry *entry, Result *result, Arena *arena, Error *error) {
    Tally tally;
    return judge(entry, false, &tally, arena, error) && tally_finish(&tally, result, arena, error);
}

bool entry_check(const Entry *entry, int *covered, Arena *arena, Error *error) {
    Tally tally;
    if (!judge(entry, true, &tally, arena, error)) {
        return false;
    }
    *covered = 0;
    for (int i = 0; i < entry->roster->count; i++) {
        *covered += tally.entered[i];
    }
    return true;
}

const Solution *entry_solution(const Entry *entry, int position, Arena *arena, Error *error) {
    const Answer *answers = answers_read(entry, arena, error);
    return answers ? &answers[position].solution : NULL;
}

#include "db/teams.h"
#include "server/api/resources.h"
#include "server/rules/attempts.h"
#include "server/rules/boards.h"
#include "server/rules/competitions.h"
#include "server/rules/export.h"
#include "server/rules/instances.h"

bool leaderboard_get(Request *request, Error *error) {
    static const char *const formats[] = {"json", "csv", NULL};
    Context *context = &request->context;
    int format = 0;
    bool public = false;
    Competition competition;
    if (!query_choice(request, "format", formats, &format, error) ||
        !query_bool(request, "public", &public, error) ||
        !competition_load(context, request->path_values[0], &competition, error)) {
        return false;
    }
    Sight sight =
        public ? public_sight(&competition, context->now) : sight_of(context, &competition);
    Roster roster;
    Board board;
    if (!roster_load(context, &competition, &roster, error) ||
        !board_load(context, &competition, &roster, sight, &board, error)) {
        return false;
    }
    if (format != 0) {
        board_write_csv(&board, exchange_reply(request->exchange, 200, "text/csv; charset=utf-8"));
        reply_name_file(request, "%s.csv", competition.id);
        return true;
    }
    Buffer *out = reply_object(request, 200);
    emit_bool(out, "frozen", context->now >= sight.hidden_from);
    board_emit(&board, out);
    emit_object_end(out);
    exchange_tag_reply(request->exchange); // every open leaderboard page polls this
    return true;
}

static void emit_points(Buffer *out, const TeamRow *team, const ProgressRow *rows, int count) {
    emit_object(out, NULL);
    emit_string(out, "team", team->name);
    emit_int(out, "team_id", team->id);
    emit_array(out, "points");
    for (int i = 0; i < count; i++) {
        emit_object(out, NULL);
        instant_emit(out, "submitted_at", rows[i].submitted_at);
        emit_number(out, "score", rows[i].score);
        emit_int(out, "covered", rows[i].covered);
        emit_int(out, "submission", rows[i].submission);
        emit_object_end(out);
    }
    emit_array_end(out);
    emit_object_end(out);
}

bool history_get(Request *request, Error *error) {
    Context *context = &request->context;
    Competition competition;
    if (!competition_load(context, request->path_values[0], &competition, error)) {
        return false;
    }
    int count = 0;
    const ProgressRow *rows =
        improvements_load(context, &competition, sight_of(context, &competition), &count, error);
    Buffer *out = reply_object(request, 200);
    emit_array(out, "teams");
    for (int start = 0, end = 0; rows && start < count; start = end) {
        while (end < count && rows[end].team_id == rows[start].team_id) {
            end++;
        }
        TeamRow team;
        if (!db_team(&context->session, rows[start].team_id, &team, error)) {
            return false;
        }
        if (!team.disqualified) {
            emit_points(out, &team, rows + start, end - start);
        }
    }
    emit_array_end(out);
    emit_object_end(out);
    return rows != NULL;
}

bool export_get(Request *request, Error *error) {
    Context *context = &request->context;
    if (context->caller.kind != CALLER_ORGANISER &&
        exchange_moves_to(request->exchange, LANE_BULK)) {
        return true; // so that the public's downloads never hold up a submission
    }
    db_end(&context->session); // the snapshot must hold the attempts that the close has just ended
    Spool *zip = arena_spool(&context->arena, error);
    if (!zip || !attempts_settle(&request->context, request->path_values[0], error) ||
        !export_bundle(context, request->path_values[0], zip, error)) {
        return false;
    }
    exchange_reply_spool(request->exchange, 200, "application/zip", zip);
    reply_name_file(request, "%s-bundle.zip", request->path_values[0]);
    return true;
}

#include "base/text.h"
#include "server/api/request.h"
#include "server/rules/tokens.h"

bool request_identify(Request *request, Error *error) {
    const char *header = exchange_header(request->exchange, "Authorization");
    if (!header || request->context.caller.kind != CALLER_NOBODY) {
        return true;
    }
    Slice rest = slice_trim(slice_of(header));
    if (!slice_equals_any_case(slice_cut(&rest, ' '), "Bearer")) {
        return fail(error, ERROR_UNAUTHENTICATED,
                    "send the token as \"Authorization: Bearer TOKEN\"");
    }
    const char *token = arena_copy(&request->context.arena, slice_trim(rest), error);
    return token && token_identify(&request->context, token, error);
}

#include "server/api/request.h"

bool request_identify(Request *request, Error *error) {
    return !exchange_header(request->exchange, "Authorization") ||
           fail(error, ERROR_UNAUTHENTICATED, "the token is not known");
}

#include "server/names.h"

#include "base/digest.h"

#include <stdio.h>

bool server_name_parse(const char *text, ServerName *name, Error *error) {
    size_t length = strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    if (length == 0 || length >= SERVER_NAME_SIZE || text[length]) {
        return fail(error, ERROR_INVALID,
                    "a server's name is 1 to %d letters, digits and underscores",
                    SERVER_NAME_SIZE - 1);
    }
    memcpy(name->text, text, length + 1);
    return true;
}

void server_name_make_id(const ServerName *name, char id[HELD_ID_SIZE]) {
    snprintf(id, HELD_ID_SIZE, "%s-%.32s", name->text, random_hex().text);
}

ServerName server_name_of_id(const char *id) {
    ServerName name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(id, "-"), id);
    return name;
}

bool server_name_holds(const ServerName *name, const char *id) {
    return slice_equals((Slice){id, strcspn(id, "-")}, name->text);
}

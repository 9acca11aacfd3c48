#include "sim/referee/inspection.h"

#include "base/emit.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

void inspection_at(Inspection *inspection, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(inspection->place, sizeof inspection->place, format, arguments);
    va_end(arguments);
}

void inspection_report(Inspection *inspection, const char *format, ...) {
    char line[1024];
    int used = snprintf(line, sizeof line, "%s: ", inspection->place);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + used, sizeof line - (size_t)used, format, arguments);
    va_end(arguments);
    for (char *c = line; *c; c++) {
        *c = (unsigned char)*c < ' ' ? '?' : *c; // the bundle's text must not forge a line
    }
    buffer_printf(&inspection->verdict->differences, "%s\n", line);
    inspection->verdict->difference_count++;
}

void inspection_expect(Inspection *inspection, const json_t *stated, const char *key,
                       double value) {
    const json_t *member = json_object_get(stated, key);
    if (isfinite(value) ? json_is_number(member) && json_number_value(member) == value
                        : json_is_null(member)) {
        return;
    }
    Buffer given = {0};
    Buffer found = {0};
    emit_tree(&given, NULL, member);
    emit_number(&found, NULL, value);
    inspection_report(inspection, "%s is stated as %.100s, but comes out as %s", key,
                      buffer_slice(&given).data, buffer_slice(&found).data);
    buffer_free(&given);
    buffer_free(&found);
}

const char *stated_text(const json_t *stated, const char *key) {
    const char *text = json_string_value(json_object_get(stated, key));
    return text ? text : "";
}

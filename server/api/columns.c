#include "server/api/columns.h"

#include "base/emit.h"
#include "base/number.h"

#include <endian.h>

static char *write_doubles(char *out, const char *item, size_t stride, int count) {
    for (int i = 0; i < count; i++, item += stride) {
        double value = *(const double *)item;
        if (value == 0) { // as most penalties are
            *out++ = '0';
        } else {
            out = number_write(out, value);
        }
        *out++ = ',';
    }
    return out;
}

static char *write_ints(char *out, const char *item, size_t stride, int count) {
    for (int i = 0; i < count; i++, item += stride) {
        out = number_write_int(out, *(const int *)item);
        *out++ = ',';
    }
    return out;
}

static char *write_bools(char *out, const char *item, size_t stride, int count) {
    static const char words[2][8] = {"false,", "true,"};
    for (int i = 0; i < count; i++, item += stride) {
        bool value = *(const bool *)item;
        memcpy(out, words[value], sizeof words[value]);
        out += strlen("false,") - value;
    }
    return out;
}

void column_emit(Buffer *out, const char *key, Column column, int count, bool as_array) {
    static char *(*const writers[])(char *, const char *, size_t, int) = {
        [COLUMN_DOUBLE] = write_doubles,
        [COLUMN_INT] = write_ints,
        [COLUMN_BOOL] = write_bools,
    };
    emit_raw(out, key, slice_of(as_array ? "[" : ""));
    char *end = buffer_reserve(out, (size_t)count * NUMBER_ROOM);
    if (end) {
        end = writers[column.type](end, column.first, column.stride, count) - 1;
        *end = ']'; // over the last comma
        buffer_commit(out, end + as_array);
    }
}

static char *pack_doubles(char *out, const char *item, size_t stride, int count) {
    for (int i = 0; i < count; i++, item += stride, out += sizeof(double)) {
        uint64_t bits = 0;
        memcpy(&bits, item, sizeof bits);
        bits = htole64(bits);
        memcpy(out, &bits, sizeof bits);
    }
    return out;
}

static char *pack_bytes(char *out, Column column, int count) {
    const char *item = column.first;
    for (int i = 0; i < count; i++, item += column.stride) {
        *out++ = (char)(column.type == COLUMN_INT ? *(const int *)item : *(const bool *)item);
    }
    return out;
}

void column_pack(Buffer *out, Column column, int count) {
    bool doubles = column.type == COLUMN_DOUBLE;
    char *start = buffer_reserve(out, (size_t)count * (doubles ? sizeof(double) : 1));
    if (start) {
        buffer_commit(out, doubles ? pack_doubles(start, column.first, column.stride, count)
                                   : pack_bytes(start, column, count));
    }
}

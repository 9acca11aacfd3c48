#include "db/sql.h"

Value row_value(const Row *row, int column) {
    return row->statement->driver->column(row->statement, column);
}

int64_t row_int(const Row *row, int column) {
    Value value = row_value(row, column);
    return value.type == VALUE_INTEGER ? value.integer : 0;
}

double row_real(const Row *row, int column) {
    Value value = row_value(row, column);
    return value.type == VALUE_REAL ? value.real : NAN;
}

static Slice copy_of(Row *row, Value value) {
    Slice bytes =
        value.type == VALUE_TEXT || value.type == VALUE_BYTES ? value.slice : slice_of("");
    const char *copy = arena_copy(row->arena, bytes, row->error);
    row->failed |= !copy;
    return (Slice){copy, bytes.size};
}

Slice row_bytes(Row *row, int column) {
    return copy_of(row, row_value(row, column));
}

const char *row_text(Row *row, int column) {
    Value value = row_value(row, column);
    return value.type == VALUE_NULL ? NULL : copy_of(row, value).data;
}

void sql_read_int(Row *row, void *into) {
    *(int64_t *)into = row_int(row, 0);
}

void sql_read_text(Row *row, void *into) {
    *(const char **)into = row_text(row, 0);
}

bool sql_each(Session *session, Sql sql, RowReader *read, void *into, Error *error) {
    Connection *connection = session_connection(session, error);
    Row row = {.arena = session->arena, .error = error};
    row.statement =
        connection ? connection->driver->start(connection, sql.text, sql.values, error) : NULL;
    if (!row.statement) {
        return false;
    }
    for (bool has_row = true; has_row && !row.failed;) {
        row.failed = !connection->driver->next(row.statement, &has_row, error);
        if (has_row && read) {
            read(&row, into);
        }
    }
    connection->driver->reset(row.statement);
    return !row.failed;
}

bool sql_run(Session *session, Sql sql, Error *error) {
    return sql_each(session, sql, NULL, NULL, error);
}

typedef struct {
    RowReader *read;
    size_t item_size;
    Buffer *items;
} List;

static void append_item(Row *row, void *into) {
    List *list = into;
    char *item = buffer_reserve(list->items, list->item_size);
    if (!item) {
        row->failed = !buffer_check(list->items, row->error);
        return;
    }
    list->read(row, item);
    buffer_commit(list->items, item + list->item_size);
}

void *sql_list(Session *session, Sql sql, RowReader *read, size_t item_size, int *count,
               Error *error) {
    List list = {read, item_size, arena_buffer(session->arena, error)};
    if (!list.items || !sql_each(session, sql, append_item, &list, error)) {
        return NULL;
    }
    *count = (int)(list.items->size / item_size);
    return *count ? list.items->data : arena_allocate(session->arena, 0, item_size, error);
}

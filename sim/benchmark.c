#include "sim/benchmark.h"

#include "base/table.h"
#include "sim/cop/files.h"
#include "sim/referee/roster.h"

enum {
    INSTANCE,
    FILE_PATH,
    GROUP,
    BEST_KNOWN,
    TSPLIB_FILE,
    CLUSTERS,
    PROFIT_RULE,
    TMAX,
    FIRST_RESULT,
    FIRST_PARAMETER = FIRST_RESULT + BENCHMARK_RESULT_COUNT,
};

#define OPTIONAL(name) \
    { name, .optional = true }

static const Column columns[] = {
    [INSTANCE] = {.name = "instance"},
    [FILE_PATH] = {.name = "file"},
    [GROUP] = {"set", "family", .optional = true},
    [BEST_KNOWN] = OPTIONAL("best_known"),
    [TSPLIB_FILE] = OPTIONAL("tsplib_file"),
    [CLUSTERS] = OPTIONAL("clusters"),
    [PROFIT_RULE] = OPTIONAL("profit_rule"),
    [TMAX] = OPTIONAL("tmax"),
    [FIRST_RESULT] = OPTIONAL("paper_best"),
    OPTIONAL("paper_avg"),
    OPTIONAL("previous_best_known"),
    OPTIONAL("ils"),
    [FIRST_PARAMETER] = OPTIONAL("vehicles"),
    OPTIONAL("max_depots"),
    OPTIONAL("capacity"),
    OPTIONAL("max_duration"),
    OPTIONAL("service_counts"),
    OPTIONAL("decimals"),
};

typedef struct {
    Benchmark *benchmark;
    const Problem *problem;
    const char *folder;
    Table table;
    Buffer path;    // of the file last read
    Buffer content; // of that file
} Loader;

const char *benchmark_result_name(int result) {
    return columns[FIRST_RESULT + result].name;
}

static bool read_file(Loader *loader, Slice name, Error *error) {
    buffer_clear(&loader->path);
    buffer_clear(&loader->content);
    buffer_printf(&loader->path, "%s/", loader->folder);
    for (size_t i = 0; i < name.size; i++) {
        buffer_append_char(&loader->path, name.data[i] == '\\' ? '/' : name.data[i]);
    }
    return buffer_check(&loader->path, error) &&
           buffer_read_file(&loader->content, loader->path.data, error);
}

// Spreadsheets write a switch as TRUE or FALSE.
static bool read_figure(Table *table, int column, double *value, Error *error) {
    Slice cell = table->cells[column];
    bool is_true = slice_equals_any_case(cell, "true");
    if (is_true || slice_equals_any_case(cell, "false")) {
        *value = is_true;
        return true;
    }
    *value = NAN;
    return cell.size == 0 || table_number(table, column, -INFINITY, INFINITY, value, error);
}

static bool read_parameters(Table *table, json_t *parameters, Error *error) {
    for (int column = FIRST_PARAMETER; column < table->count; column++) {
        double value = 0;
        if (!read_figure(table, column, &value, error)) {
            return false;
        }
        if (!isnan(value) &&
            json_object_set_new(parameters, columns[column].name, json_real(value)) != 0) {
            return fail(error, ERROR_UNAVAILABLE, "out of memory");
        }
    }
    return true;
}

static bool read_recipe(Table *table, CopRecipe *recipe, Error *error) {
    int rule = 0;
    bool ok = table_int(table, CLUSTERS, 1, COP_MAX_CLUSTERS, &recipe->clusters, error) &&
              table_int(table, PROFIT_RULE, COP_PROFIT_COUNT, COP_PROFIT_SPREAD, &rule, error) &&
              table_number(table, TMAX, 0, PLANE_MAX_AMOUNT, &recipe->time_limit, error);
    recipe->profit_rule = (CopProfitRule)rule;
    return ok;
}

// `recipe` is NULL for a row that has a file of its own.
static bool add_instance(Loader *loader, const char *name, const json_t *parameters,
                         const CopRecipe *recipe, Error *error) {
    Slice path = loader->table.cells[recipe ? TSPLIB_FILE : FILE_PATH];
    if (path.size == 0) {
        return fail(error, ERROR_INVALID, "a row needs a file");
    }
    if (!member_check_name(name, error) || !read_file(loader, path, error)) {
        return false;
    }
    Slice content = buffer_slice(&loader->content);
    Instance *instance =
        recipe
            ? cop_from_tsplib(content, *recipe, error)
            : loader->problem->read(content, &(InstanceOptions){.parameters = parameters}, error);
    if (!instance) {
        return fail_at(error, "%s", loader->path.data);
    }
    bool ok = instance_set_add(&loader->benchmark->instances, name, instance, error);
    instance_release(instance);
    return ok;
}

// Names go to the server, which cannot tell what code page they were in.
static const char *read_name(Loader *loader, int column, Error *error) {
    Slice cell = loader->table.cells[column];
    json_t *name = json_stringn(cell.data, cell.size);
    if (!name) {
        error_set(error, ERROR_INVALID, "line %d: %s is not UTF-8; save the file as UTF-8",
                  loader->table.rows.lines.number, columns[column].name);
    }
    return json_string_value(arena_own_json(&loader->benchmark->arena, name, error));
}

static bool load_row(Loader *loader, BenchmarkRow *row, Error *error) {
    Table *table = &loader->table;
    Arena *arena = &loader->benchmark->arena;
    if (!table_split_row(table, error)) {
        return false;
    }
    row->group = read_name(loader, GROUP, error);
    const char *name = read_name(loader, INSTANCE, error);
    json_t *parameters = arena_own_json(arena, json_object(), error);
    bool ok = row->group && name && parameters && read_parameters(table, parameters, error) &&
              read_figure(table, BEST_KNOWN, &row->best_known, error);
    for (int i = 0; ok && i < BENCHMARK_RESULT_COUNT; i++) {
        ok = read_figure(table, FIRST_RESULT + i, &row->results[i], error);
    }
    CopRecipe recipe = {0};
    bool rebuilt = loader->problem == &cop_problem && table->cells[FILE_PATH].size == 0;
    return ok && (!rebuilt || read_recipe(table, &recipe, error)) &&
           (add_instance(loader, name, parameters, rebuilt ? &recipe : NULL, error) ||
            fail_at(error, "line %d", table->rows.lines.number));
}

static bool load_rows(Loader *loader, Slice text, Error *error) {
    Benchmark *benchmark = loader->benchmark;
    if (!table_open(&loader->table, text, columns, COUNT_OF(columns), error)) {
        return false;
    }
    int count = rows_left(loader->table.rows);
    if (count == 0) {
        return fail(error, ERROR_INVALID, "it lists no instances");
    }
    benchmark->rows = arena_allocate(&benchmark->arena, (size_t)count, sizeof(BenchmarkRow), error);
    bool ok = benchmark->rows != NULL;
    for (int i = 0; ok && rows_next(&loader->table.rows); i++) {
        ok = load_row(loader, &benchmark->rows[i], error);
    }
    return ok;
}

bool benchmark_load(Benchmark *benchmark, const Problem *problem, const char *folder,
                    Error *error) {
    Loader loader = {.benchmark = benchmark, .problem = problem, .folder = folder};
    Buffer text = {0};
    bool ok = read_file(&loader, slice_of("published.csv"), error) &&
              ((text_decode(buffer_slice(&loader.content), &text, error) &&
                load_rows(&loader, buffer_slice(&text), error)) ||
               fail_at(error, "published.csv"));
    buffer_free(&text);
    buffer_free(&loader.path);
    buffer_free(&loader.content);
    return ok;
}

void benchmark_free(Benchmark *benchmark) {
    instance_set_free(&benchmark->instances);
    arena_free(&benchmark->arena);
    benchmark->rows = NULL;
}

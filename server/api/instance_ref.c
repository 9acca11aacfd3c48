#include "server/api/instance_ref.h"

#include "server/instance_cache.h"
#include "server/limits.h"
#include "server/rules/instances.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    KEY_SIZE = 96,
    WORK_PER_NODE_PAIR = 30, // of generating
    WORK_PER_FILE_BYTE = 60, // of reading
};

typedef struct {
    const Problem *problem;
    int64_t n_nodes;
    int64_t seed;
    char key[KEY_SIZE];
} Recipe;

static bool read_problem(const json_t *reference, const Problem **problem, Error *error) {
    const char *name = problems[0]->name;
    *problem = field_string(reference, "problem", &name, error) ? problem_find(name, error) : NULL;
    return *problem != NULL;
}

static bool read_recipe(const json_t *reference, Recipe *recipe, Error *error) {
    if (!fields_only(reference, "n_nodes seed problem", error) ||
        !read_problem(reference, &recipe->problem, error) ||
        !field_require(reference, "n_nodes", error) ||
        !field_int(reference, "n_nodes", 2, MAX_GENERATED_NODES, &recipe->n_nodes, error) ||
        !field_require(reference, "seed", error) ||
        !field_int(reference, "seed", 0, UINT32_MAX, &recipe->seed, error)) {
        return false;
    }
    snprintf(recipe->key, sizeof recipe->key, "generated %s %" PRId64 " %" PRId64,
             recipe->problem->name, recipe->n_nodes, recipe->seed);
    return true;
}

double instance_ref_work(const Request *request, const json_t *reference) {
    if (json_is_string(reference)) {
        return MAX_POLL_WORK + 1; // little work, but it reads the database
    }
    if (field_find(reference, "file")) {
        return WORK_PER_FILE_BYTE * (double)(json_string_length(field_find(reference, "file")) +
                                             json_string_length(field_find(reference, "matrix")));
    }
    Recipe recipe = {0};
    Error ignored;
    if (!json_is_object(reference) || !read_recipe(reference, &recipe, &ignored)) {
        return 0;
    }
    Instance *cached = instance_cache_find(request->app->instances, recipe.key);
    double work = cached ? 0 : WORK_PER_NODE_PAIR * (double)(recipe.n_nodes * recipe.n_nodes);
    instance_release(cached);
    return work;
}

static Instance *generated_instance(InstanceCache *cache, const json_t *reference, Error *error) {
    Recipe recipe = {0};
    if (!read_recipe(reference, &recipe, error)) {
        return NULL;
    }
    Instance *instance = instance_cache_find(cache, recipe.key);
    if (!instance) {
        instance = recipe.problem->generate((int)recipe.n_nodes, (uint32_t)recipe.seed, error);
        if (instance) {
            instance_cache_add(cache, recipe.key, instance);
        }
    }
    return instance;
}

static Instance *inline_instance(const json_t *reference, Error *error) {
    const Problem *problem = NULL;
    const char *file = "";
    const char *matrix = NULL;
    if (!fields_only(reference, "file matrix problem " INSTANCE_PARAMETERS, error) ||
        !read_problem(reference, &problem, error) ||
        !field_string(reference, "file", &file, error) ||
        !field_string(reference, "matrix", &matrix, error)) {
        return NULL;
    }
    json_t *parameters = json_copy((json_t *)reference);
    json_object_del(parameters, "file");
    json_object_del(parameters, "matrix");
    json_object_del(parameters, "problem");
    InstanceOptions options = {matrix ? slice_of(matrix) : (Slice){0}, parameters};
    Instance *instance = problem->read(slice_of(file), &options, error);
    json_decref(parameters);
    return instance;
}

static Instance *stored_instance(Request *request, const char *reference, Error *error) {
    Context *context = &request->context;
    Instance *instance =
        request_identify(request, error) ? instance_find(context, reference, error) : NULL;
    db_end(&context->session); // long scoring may follow
    return instance;
}

Instance *instance_ref_resolve(Request *request, const json_t *reference, Error *error) {
    if (json_is_string(reference)) {
        return stored_instance(request, json_string_value(reference), error);
    }
    if (!json_is_object(reference)) {
        error_set(
            error, ERROR_MALFORMED,
            "expected an id, \"COMPETITION/NAME\" or an object with n_nodes and seed, found %s",
            value_type_name(reference));
        return NULL;
    }
    return field_find(reference, "file")
               ? inline_instance(reference, error)
               : generated_instance(request->app->instances, reference, error);
}

bool instance_reply(Request *request, const Instance *instance, const json_t *extra, Error *error) {
    static const char *const formats[] = {"json", "file", "csv", NULL};
    int format = 0;
    if (!query_choice(request, "format", formats, &format, error)) {
        return false;
    }
    const Problem *problem = instance->problem;
    if (format != 0) {
        bool csv = strcmp(problem->file_extension, "csv") == 0;
        const char *type = csv ? "text/csv; charset=utf-8" : "text/plain; charset=utf-8";
        problem->write(instance, exchange_reply(request->exchange, 200, type));
        return true;
    }
    Buffer *out = request_reply(request, 200);
    emit_object(out, NULL);
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach ((json_t *)extra, name, member) {
        emit_tree(out, name, member);
    }
    emit_string(out, "problem", problem->name);
    emit_int(out, "n_nodes", instance->n_nodes);
    problem->describe(instance, out);
    emit_object_end(out);
    return true;
}

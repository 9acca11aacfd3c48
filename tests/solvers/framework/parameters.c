#include "solvers/framework/models.h"
#include "solvers/solver.h"
#include "tests/support/files.h"
#include "tests/support/http.h"

#include <criterion/criterion.h>

typedef struct {
    int rounds;
    double rate;
    bool greedy;
    int start_from;
    const char *model;
} Settings;

static const char *const starts[] = {"empty", "random", NULL};

static const Parameter parameters[] = {
    INT_PARAMETER(Settings, rounds, 100, 1, 1e6, ""),
    REAL_PARAMETER(Settings, rate, 0.5, 0, 1, ""),
    BOOL_PARAMETER(Settings, greedy, true, ""),
    CHOICE_PARAMETER(Settings, start_from, 1, starts, ""),
    TEXT_PARAMETER(Settings, model, "shipped", ""),
    {0},
};

static const ParameterTable table = {parameters, sizeof(Settings), NULL};
static Error error;

Test(parameters, start_at_their_defaults_and_take_assignments) {
    Settings *settings = keep(settings_create(&table, NULL, &error));
    cr_assert(settings->rounds == 100 && settings->rate == 0.5 && settings->greedy);
    cr_assert_eq(settings->start_from, 1);
    cr_assert_str_eq(settings->model, "shipped");

    settings =
        keep(settings_create(&table, "rounds=1e3 rate=1 greedy=off start-from=empty", &error));
    cr_assert(settings->rounds == 1000 && settings->rate == 1 && !settings->greedy);
    cr_assert_eq(settings->start_from, 0);
    cr_assert(settings_assign(&table, settings, slice_of("model=my runs/a-1=b"), &error));
    cr_assert_str_eq(settings->model, "my runs/a-1=b");
}

Test(parameters, refusals_name_the_parameter_and_the_cause) {
    static const char *const cases[][2] = {
        {"rounds", "expected NAME=VALUE"},
        {"laps=1", "no parameter \"laps\""},
        {"rounds=1.5", "rounds: \"1.5\" is not a whole number"},
        {"rounds=0", "rounds: 0 is not between 1 and 1000000"},
        {"rate=nan", "rate: \"nan\" is not a number"},
        {"greedy=maybe", "greedy: \"maybe\" is not one of"},
        {"start_from=full", "empty, random"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_null(settings_create(&table, cases[i][0], &error));
        cr_assert(strstr(error.message, cases[i][1]), "%s", error.message);
    }
}

static void check_table(const char *solver, const ParameterTable *checked) {
    void *settings = keep(settings_create(checked, NULL, &error));
    for (const Parameter *row = checked->parameters; row && row->name; row++) {
        Buffer assignment = {0};
        buffer_printf(&assignment, "%s=", row->name);
        parameter_write_default(row, &assignment);
        cr_assert(settings_assign(checked, settings, buffer_slice(&assignment), &error), "%s: %s",
                  solver, error.message);
        buffer_free(&assignment);
    }
    for (const Preset *preset = checked->presets; preset && preset->name; preset++) {
        cr_assert(settings_apply_preset(checked, settings, preset->name, &error), "%s: %s", solver,
                  error.message);
    }
}

Test(parameters, every_solver_accepts_its_own_defaults_and_presets) {
    cr_assert_not_null(solvers[0]);
    for (const Solver *const *solver = solvers; *solver; solver++) {
        cr_assert((*solver)->search || (*solver)->policy);
        check_table((*solver)->name, &(*solver)->parameters);
        check_table((*solver)->name, &(*solver)->training_parameters);
    }
}

Test(models, are_found_through_the_environment_or_by_path) {
    char folder[256];
    scratch_create(folder, sizeof folder);
    const char *file = text_of("%s/mine.bin", folder);
    cr_assert(slice_write_file(slice_of("weights"), file, &error));
    Buffer path = {0};
    cr_assert_not(model_find("mine.bin", &path, &error));
    cr_assert(strstr(error.message, "TOURNEY_MODELS"));
    cr_assert(model_find(file, &path, &error));
    setenv("TOURNEY_MODELS", folder, 1);
    cr_assert(model_find("mine.bin", &path, &error));
    cr_assert_str_eq(path.data, file);
    buffer_free(&path);
    scratch_remove(folder);
}

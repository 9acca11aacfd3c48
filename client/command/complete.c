// `tourney complete`: the words that could come next, for tourney.bash to filter. With none, the
// shell offers files.
#include "client/command/actions.h"
#include "client/command/display.h"
#include "client/command/login.h"
#include "client/command/options.h"
#include "client/command/parse.h"
#include "client/command/request.h"
#include "solvers/solver.h"

#include <unistd.h>

enum {
    PATIENCE_SECONDS = 2,
};

// The line before the cursor's word.
typedef struct {
    json_t *words;         // without options and their values
    const Option *pending; // the option that the cursor's word is the value of
    const Command *command;
} Line;

static void offer(Slice word) {
    printf("%.*s\n", (int)word.size, word.data);
}

static void offer_commands(const char *noun) {
    for (const CommandGroup *group = command_groups; group->commands; group++) {
        for (const Command *command = group->commands; command->name; command++) {
            Slice rest = slice_of(command->name);
            Slice first = slice_cut(&rest, ' ');
            if (!noun || command_has_noun(command, noun)) {
                offer(noun ? rest : first);
            }
        }
    }
}

static void offer_options(const char *names) {
    for (Slice list = words_of(names), word; words_next(&list, &word);) {
        printf("--%s\n", option_named(word)->name);
    }
}

static void offer_competitions(Invocation *invocation) {
    alarm(PATIENCE_SECONDS); // a slow server must not hang the shell
    Error ignored;
    json_t *reply =
        login_connect(invocation, &ignored)
            ? request_send_route(invocation->client, "GET /v1/competitions", NULL, NULL, &ignored)
            : NULL;
    const json_t *rows = json_object_get(reply, "competitions");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        display_text(stdout, json_string_value(json_object_get(json_array_get(rows, i), "id")));
        putchar('\n');
    }
    json_decref(reply);
}

static void offer_from_solver(const Line *line, bool presets) {
    const char *name = json_string_value(json_array_get(line->words, 1));
    for (const Solver *const *solver = solvers; name && line->command && *solver; solver++) {
        if (strcmp((*solver)->name, name) != 0) {
            continue;
        }
        const ParameterTable *table = line->command->run == run_train
                                          ? &(*solver)->training_parameters
                                          : &(*solver)->parameters;
        for (const Preset *row = table->presets; presets && row && row->name; row++) {
            puts(row->name);
        }
        for (const Parameter *row = table->parameters; !presets && row && row->name; row++) {
            printf("%s=\n", row->name);
        }
    }
}

// `name` is an option's or an operand's.
static void offer_values(Invocation *invocation, const Line *line, Slice name) {
    if (slice_equals_any_case(name, "competition")) {
        offer_competitions(invocation);
    } else if (slice_equals(name, "SOLVER") || slice_equals(name, "[SOLVER]")) {
        for (const Solver *const *solver = solvers; *solver; solver++) {
            puts((*solver)->name);
        }
    } else if (slice_equals(name, "problem")) {
        for (const Problem *const *problem = problems; *problem; problem++) {
            puts((*problem)->name);
        }
    } else if (slice_equals(name, "param") || slice_equals(name, "preset")) {
        offer_from_solver(line, slice_equals(name, "preset"));
    } else if (line->pending && strchr(line->pending->placeholder, '|')) {
        for (Slice rest = slice_of(line->pending->placeholder); rest.size;) {
            offer(slice_cut(&rest, '|'));
        }
    }
}

static Slice next_operand(const Line *line) {
    size_t taken = strchr(line->command->name, ' ') ? 2 : 1;
    for (Slice list = words_of(line->command->operands), word; words_next(&list, &word);) {
        if (taken++ == json_array_size(line->words)) {
            return word;
        }
    }
    return slice_of("");
}

static Line read_line(const json_t *typed, size_t count) {
    Line line = {.words = json_array()};
    for (size_t i = 0; i < count; i++) {
        const char *word = json_string_value(json_array_get(typed, i));
        if (!line.pending && word[0] != '-') {
            json_array_append(line.words, json_array_get(typed, i));
        }
        const Option *option = line.pending ? NULL : option_spelled(slice_of(word));
        line.pending = option && option->placeholder ? option : NULL;
    }
    line.command = command_find(line.words);
    return line;
}

bool run_complete(Invocation *invocation, Error *error) {
    (void)error;
    const json_t *typed = json_object_get(invocation->values, "word");
    size_t last = json_array_size(typed) - 1;
    Line line = read_line(typed, last);
    if (line.pending) {
        offer_values(invocation, &line, slice_of(line.pending->name));
    } else if (json_string_value(json_array_get(typed, last))[0] == '-') {
        offer_options(line.command ? line.command->options : NULL);
        offer_options(COMMON_OPTIONS);
    } else if (!line.command) {
        offer_commands(json_string_value(json_array_get(line.words, 0)));
    } else if (line.command->run == run_help) {
        offer_commands(json_string_value(json_array_get(line.words, 1)));
    } else {
        offer_values(invocation, &line, next_operand(&line));
    }
    json_decref(line.words);
    return true;
}

// libFuzzer's entry points. It leaves alone the flags that start with two dashes:
//
//     fuzzer --list
//     fuzzer --target=NAME --seeds=FOLDER       writes the target's seeds there
//     fuzzer --target=NAME [-FLAG...] FOLDER    fuzzes it; a FILE is run once instead
#include "base/digest.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/http.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const FuzzTarget *const groups[] = {base_targets, problem_targets, referee_targets,
                                           client_targets, server_targets};

static const FuzzTarget *chosen;
static const char *seed_folder;

void add_seed(Slice input) {
    Error error;
    const char *path = text_of("%s/seed-%.16s", seed_folder, digest_of(input).text);
    expect_ok(slice_write_file(input, path, &error), &error);
}

void add_text_seed(const char *text) {
    add_seed(slice_of(strchr(text, '\'') ? replaced(text, "'", "\"") : text));
}

// What follows `flag` in the argument that starts with it, or NULL.
static const char *flag_value(char *const *arguments, const char *flag) {
    while (*arguments && !slice_starts_with(slice_of(*arguments), flag)) {
        arguments++;
    }
    return *arguments ? *arguments + strlen(flag) : NULL;
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc;
    REQUIRE(sodium_init() >= 0);
    json_object_seed(1); // so that runs repeat
    bool listing = flag_value(*argv, "--list") != NULL;
    const char *name = flag_value(*argv, "--target=");
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        for (const FuzzTarget *target = groups[i]; target->name; target++) {
            if (listing) {
                puts(target->name);
            }
            chosen = name && strcmp(name, target->name) == 0 ? target : chosen;
        }
    }
    if (listing) {
        exit(0);
    }
    if (!chosen) {
        fputs("fuzzer: give --target=NAME, with a name from --list\n", stderr);
        exit(2);
    }
    seed_folder = flag_value(*argv, "--seeds=");
    if (seed_folder) {
        chosen->seed();
        exit(0);
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    chosen->run((Slice){(const char *)data, size});
    return 0;
}

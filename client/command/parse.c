#include "client/command/parse.h"

#include "client/command/options.h"

#include <ctype.h>

enum {
    KEY_ROOM = 32,
    SIMILAR_PREFIX = 4, // commands that share this many letters with a mistyped one are suggested
};

static const char *word_at(const json_t *words, size_t index) {
    const char *word = json_string_value(json_array_get(words, index));
    return word ? word : "";
}

// "time-limit" gives "time_limit", and "[FILE...]" gives "file".
static const char *key_of(Slice name, char key[KEY_ROOM]) {
    size_t length = 0;
    for (size_t i = 0; i < name.size && length + 1 < KEY_ROOM; i++) {
        if (!strchr("[].!", name.data[i])) {
            key[length++] = (char)(name.data[i] == '-' ? '_' : tolower(name.data[i]));
        }
    }
    key[length] = '\0';
    return key;
}

static bool store(json_t *values, const char *key, json_t *value, bool repeatable, Error *error) {
    if (repeatable && !json_object_get(values, key)) {
        json_object_set_new(values, key, json_array());
    }
    int status = repeatable ? json_array_append_new(json_object_get(values, key), value)
                            : json_object_set_new(values, key, value);
    return status == 0 || fail(error, ERROR_UNAVAILABLE, "out of memory");
}

// Reads the option at `*next`, and moves on to its value if that is a word of its own.
static bool read_option(Invocation *invocation, char *const **next, Error *error) {
    const char *argument = **next;
    Slice spelling = {argument, strcspn(argument, "=")};
    const Option *option = option_spelled(spelling);
    if (!option) {
        return fail(error, ERROR_MALFORMED, "there is no option %.*s", (int)spelling.size,
                    argument);
    }
    const char *text = argument[spelling.size]         ? argument + spelling.size + 1
                       : option->kind == OPTION_SWITCH ? "true"
                                                       : *++*next;
    if (!text) {
        return fail(error, ERROR_MALFORMED, "%s needs a value: %s", argument, option->placeholder);
    }
    json_t *value = option_parse(option, text, error);
    char key[KEY_ROOM];
    bool common = option_is_listed(option, COMMON_OPTIONS " version");
    return value &&
           store(common ? invocation->common : invocation->values,
                 key_of(slice_of(option->name), key), value, option->kind == OPTION_TEXTS, error);
}

static bool read_arguments(Invocation *invocation, char *const *next, json_t *words, Error *error) {
    for (bool only_words = false; *next; next++) {
        if (only_words || (*next)[0] != '-' || !(*next)[1]) {
            json_array_append_new(words, json_string_nocheck(*next));
        } else if (strcmp(*next, "--") == 0) {
            only_words = true;
        } else if (!read_option(invocation, &next, error)) {
            return false;
        }
    }
    return true;
}

bool command_has_noun(const Command *command, const char *noun) {
    size_t length = strlen(noun);
    return strncmp(command->name, noun, length) == 0 && command->name[length] == ' ';
}

const Command *command_find(const json_t *words) {
    const char *first = word_at(words, 0);
    for (const CommandGroup *group = command_groups; group->commands; group++) {
        for (const Command *command = group->commands; command->name; command++) {
            if (command_has_noun(command, first)
                    ? strcmp(command->name + strlen(first) + 1, word_at(words, 1)) == 0
                    : strcmp(command->name, first) == 0 && !strchr(first, ' ')) {
                return command;
            }
        }
    }
    return NULL;
}

static void refuse_unknown_command(const json_t *words, Error *error) {
    const char *first = word_at(words, 0);
    const char *second = word_at(words, 1);
    Buffer similar = {0};
    for (const CommandGroup *group = command_groups; group->commands; group++) {
        for (const Command *command = group->commands; command->name; command++) {
            if (strncmp(command->name, first, SIMILAR_PREFIX) == 0) {
                buffer_printf(&similar, "%s%s", similar.size ? ", " : "; try: ", command->name);
            }
        }
    }
    error_set(error, ERROR_MALFORMED, "there is no command \"%.64s%s%.64s\"%s", first,
              *second ? " " : "", second, buffer_slice(&similar).data);
    buffer_free(&similar);
}

// The option of an operand's name stands in for it, as `-c ID` does for COMPETITION.
static bool names_operand(const Command *command, const char *key) {
    Slice list = words_of(command->operands);
    char operand[KEY_ROOM];
    for (Slice word; words_next(&list, &word);) {
        if (strcmp(key_of(word, operand), key) == 0) {
            return true;
        }
    }
    return false;
}

static bool check_options(const Invocation *invocation, Error *error) {
    const Command *command = invocation->command;
    char key[KEY_ROOM];
    for (const Option *option = options; option->name; option++) {
        if (json_object_get(invocation->values, key_of(slice_of(option->name), key)) &&
            !option_is_listed(option, command->options) && !names_operand(command, key)) {
            return fail(error, ERROR_MALFORMED, "%s does not take --%s", command->name,
                        option->name);
        }
    }
    Slice list = words_of(command->options);
    for (Slice word; words_next(&list, &word);) {
        if (word.data[word.size - 1] == '!' &&
            !json_object_get(invocation->values, key_of(word, key))) {
            const Option *option = option_named(word);
            return fail(error, ERROR_MALFORMED, "%s needs --%s %s", command->name, option->name,
                        option->placeholder);
        }
    }
    return true;
}

static bool read_operands(Invocation *invocation, const json_t *words, size_t next, Error *error) {
    const Command *command = invocation->command;
    Slice list = words_of(command->operands);
    char key[KEY_ROOM];
    for (Slice operand; words_next(&list, &operand);) {
        if (json_object_get(invocation->values, key_of(operand, key))) {
            continue;
        }
        if (next >= json_array_size(words) && operand.data[0] != '[') {
            return fail(error, ERROR_MALFORMED, "%s needs %.*s", command->name, (int)operand.size,
                        operand.data);
        }
        bool repeats = memchr(operand.data, '.', operand.size) != NULL;
        for (bool wanted = true; wanted && next < json_array_size(words); wanted = repeats) {
            json_t *word = json_incref(json_array_get(words, next++));
            if (!store(invocation->values, key, word, repeats, error)) {
                return false;
            }
        }
    }
    return next >= json_array_size(words) ||
           fail(error, ERROR_MALFORMED, "%s does not expect \"%.64s\"", command->name,
                word_at(words, next));
}

static void redirect_to_help(Invocation *invocation, json_t *words) {
    if (given_switch(invocation, "version")) {
        json_array_clear(words);
        json_array_append_new(words, json_string("version"));
    } else if (given_switch(invocation, "help") || !json_array_size(words)) {
        json_array_insert_new(words, 0, json_string("help"));
    } else {
        return;
    }
    json_object_clear(invocation->values);
}

bool parse_command_line(Invocation *invocation, char *const *arguments, Error *error) {
    *invocation = (Invocation){.values = json_object(), .common = json_object()};
    json_t *words = json_array();
    bool ok = read_arguments(invocation, arguments, words, error);
    if (ok) {
        redirect_to_help(invocation, words);
        invocation->command = command_find(words);
        if (!invocation->command) {
            refuse_unknown_command(words, error);
        }
    }
    ok = invocation->command && check_options(invocation, error) &&
         read_operands(invocation, words, strchr(invocation->command->name, ' ') ? 2 : 1, error);
    json_decref(words);
    invocation->exit_code = ok ? 0 : EXIT_USAGE;
    return ok;
}

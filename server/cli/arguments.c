#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "cli/command.h"

enum { MAX_FLAGS = 64, FLAG_COLUMNS = 28, MAX_NAME_BYTES = 64 };

static const flag config_flag = {"config", "FILE", "JSON file of settings", 0};
static const flag help_flag = {"help", NULL, "Show this help", 'h'};

// Every flag that a command takes, in the order of its help.
static int list_flags(const command *which, flag *flags) {
    int count = 0;
    for (const flag *own = which->flags; own && own->name; own++) flags[count++] = *own;
    for (const char *const *name = which->settings; name && *name; name++) {
        const setting *row = setting_for_flag(*name);
        flags[count++] = (flag){row->flag, row->value_name, row->summary, 0};
    }
    if (which->settings) flags[count++] = config_flag;
    flags[count++] = help_flag;
    return count;
}

static bool find_flag(const command *which, const char *word, flag *found, problem *why) {
    flag flags[MAX_FLAGS];
    const int count = list_flags(which, flags);
    const bool is_long = word[1] == '-';
    char name[MAX_NAME_BYTES];
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    name_hint hint = {.unknown = name + 1 + is_long};
    for (int i = 0; i < count; i++) {
        *found = flags[i];
        if (is_long ? text_is(name + 2, found->name)
                    : found->letter && name[1] == found->letter && !name[2])
            return true;
        hint_offer(&hint, found->name);
    }
    if (hint.nearest && hint.distance <= 2 && strlen(hint.unknown) > 2)
        return FAIL(why, PROBLEM_BAD_VALUE, "unknown flag %s (did you mean --%s?)", name,
                    hint.nearest);
    return FAIL(why, PROBLEM_BAD_VALUE, "unknown flag %s; see `terrane %s --help`", name,
                which->name);
}

static bool is_flag(const char *word) {
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

static bool check_operands(const arguments *given, problem *why) {
    const command *which = given->command;
    if (given->operand_count > which->max_operands)
        return FAIL(why, PROBLEM_BAD_VALUE, "unexpected '%.64s'; see `terrane %s --help`",
                    given->operands[which->max_operands], which->name);
    return given->operand_count >= which->min_operands ||
           FAIL(why, PROBLEM_BAD_VALUE, "%s is missing; see `terrane %s --help`", which->operands,
                which->name);
}

bool arguments_parse(const command *which, int count, char *const *words, arguments *given,
                     problem *why) {
    *given = (arguments){.command = which};
    if (count > ARGUMENTS_MAX)
        return FAIL(why, PROBLEM_BAD_VALUE, "there may be at most %d arguments", ARGUMENTS_MAX);
    bool flags_ended = false;
    for (int i = 0; i < count; i++) {
        if (flags_ended || !is_flag(words[i])) {
            given->operands[given->operand_count++] = words[i];
            continue;
        }
        flags_ended = text_is(words[i], "--");
        if (flags_ended) continue;

        flag found;
        if (!find_flag(which, words[i], &found, why)) return false;
        const char *equals = strchr(words[i], '=');
        const char *value = equals ? equals + 1 : "";
        if (equals && !found.value_name)
            return FAIL(why, PROBLEM_BAD_VALUE, "--%s takes no value", found.name);
        if (!equals && found.value_name) {
            if (i + 1 == count || text_starts(words[i + 1], "--"))
                return FAIL(why, PROBLEM_BAD_VALUE, "--%s needs a value: --%s %s", found.name,
                            found.name, found.value_name);
            value = words[++i];
        }
        given->flags[given->flag_count].name = found.name;
        given->flags[given->flag_count++].value = value;
    }
    given->help = arguments_value(given, help_flag.name) != NULL;
    return given->help || check_operands(given, why);
}

const char *arguments_value(const arguments *given, const char *name) {
    for (int i = given->flag_count - 1; i >= 0; i--)
        if (text_is(given->flags[i].name, name)) return given->flags[i].value;
    return NULL;
}

typedef struct dashed {
    char text[MAX_NAME_BYTES];
} dashed;

static dashed with_dashes(const char *name) {
    dashed word;
    (void)snprintf(word.text, sizeof word.text, "--%s", name);
    return word;
}

bool arguments_integer(const arguments *given, const char *name, int64_t min, int64_t max,
                       int64_t *value, problem *why) {
    const char *text = arguments_value(given, name);
    const dashed what = with_dashes(name);
    return !text || parse_integer(what.text, text, min, max, value, why);
}

bool arguments_number(const arguments *given, const char *name, double min, double max,
                      double *value, problem *why) {
    const char *text = arguments_value(given, name);
    const dashed what = with_dashes(name);
    return !text || parse_number(what.text, text, min, max, value, why);
}

bool arguments_edition(const arguments *given, const world_registry *worlds, const edition **which,
                       problem *why) {
    const char *number = arguments_value(given, "edition");
    if (number) return (*which = edition_parse("--edition", number, why)) != NULL;
    *which = arguments_value(given, "recipes") ? worlds_given_edition(worlds, NULL) : NULL;
    return true;
}

static bool read_flag_or_variable(const arguments *given, const setting *row, settings *values,
                                  problem *why) {
    if (!arguments_value(given, row->flag)) return settings_read_variable(values, row, why);
    if (text_is(row->flag, "recipes")) buffer_clear(&values->recipes);
    const dashed what = with_dashes(row->flag);
    for (int i = 0; i < given->flag_count; i++)
        if (text_is(given->flags[i].name, row->flag) &&
            !row->read(row, what.text, given->flags[i].value, values, why))
            return false;
    return true;
}

bool arguments_settings(const arguments *given, settings *values, problem *why) {
    *values = settings_defaults();
    const char *path = arguments_value(given, config_flag.name);
    if (!path) path = getenv("TERRANE_CONFIG");
    if (path && *path && !settings_read_file(values, path, why)) return false;
    for (const char *const *name = given->command->settings; name && *name; name++)
        if (!read_flag_or_variable(given, setting_for_flag(*name), values, why)) return false;
    return true;
}

void command_print_help(const command *which) {
    printf("%s.\n\nUsage: terrane %s [FLAGS]%s%s\n\n", which->summary, which->name,
           which->operands ? " " : "", which->operands ? which->operands : "");
    flag flags[MAX_FLAGS];
    const int count = list_flags(which, flags);
    for (const flag *row = flags; row < flags + count; row++) {
        int used = row->letter ? printf("  -%c, ", row->letter) : printf("  ");
        used += printf("--%s %s", row->name, row->value_name ? row->value_name : "");
        printf("%*s%s", used < FLAG_COLUMNS ? FLAG_COLUMNS - used : 1, "", row->summary);
        const setting *shared = setting_for_flag(row->name);
        if (shared && shared->summary == row->summary && shared->default_text)
            printf(" (default: %s)", shared->default_text);
        printf("\n");
    }
    if (which->details) printf("\n%s\n", which->details);
}

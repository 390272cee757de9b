// A command of the terrane program, and the reading of its arguments.
//
// To add one: define a `command` in a file of its own, declare it here and list it in commands.c.
// Its --help, the refusal of unknown flags and the printing of its problem come from the table.
#ifndef SERVER_CLI_COMMAND_H
#define SERVER_CLI_COMMAND_H

#include "base/problem.h"
#include "config/settings.h"

enum { ARGUMENTS_MAX = 512 };

typedef struct flag {
    const char *name;       // without the dashes
    const char *value_name; // for --help; NULL for a flag that takes no value
    const char *summary;
    char letter; // of the short form, or 0
} flag;

typedef struct arguments arguments;

typedef struct command {
    const char *name, *summary;
    const char *operands; // for the usage line, such as "FILE..."; NULL if it takes none
    int min_operands, max_operands;
    const char *details;         // paragraphs that end --help, or NULL
    const flag *flags;           // ends with a null name; may be NULL
    const char *const *settings; // the flags of setting_table that it takes, ending with NULL; a
                                 // command that has this list also takes --config
    bool (*run)(const arguments *given, problem *why);
} command;

struct arguments {
    const command *command;
    struct {
        const char *name, *value; // the value is "" for a flag that takes none
    } flags[ARGUMENTS_MAX];       // in the order given, repeats included
    const char *operands[ARGUMENTS_MAX];
    int flag_count, operand_count;
    bool help;
};

// `words` are those after the command's name. Takes "--flag value", "--flag=value", "-f value"
// and "--". A word such as -3 is an operand.
bool arguments_parse(const command *which, int count, char *const *words, arguments *given,
                     problem *why);

// The last value given for a flag, or NULL.
const char *arguments_value(const arguments *given, const char *name);

// These leave `value` alone if the flag was not given.
bool arguments_integer(const arguments *given, const char *name, int64_t min, int64_t max,
                       int64_t *value, problem *why);
bool arguments_number(const arguments *given, const char *name, double min, double max,
                      double *value, problem *why);

#define EDITION_FLAG                                                                               \
    "edition", "N", "The terrain's edition, 1 or 2 (default: the recipe's, or 1)", 0

// The edition that --edition names, or else that of the recipes which flags name. It is left null
// if there is neither: recipes from a variable or a file may be meant for other commands.
bool arguments_edition(const arguments *given, const world_registry *worlds, const edition **which,
                       problem *why);

// The defaults, under the file, under the variables, under the flags. Free them even on failure.
bool arguments_settings(const arguments *given, settings *values, problem *why);

void command_print_help(const command *which);

// Runs the program, and returns its exit status.
int commands_run(int count, char *const *words);

extern const command serve_command, tile_command, export_command, bench_command;
extern const command check_command, parameters_command, health_command;

#endif

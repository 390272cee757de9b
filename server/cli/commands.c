#include <stdio.h>

#include "base/text.h"
#include "cli/command.h"
#include "encode/deflate.h"

enum { EXIT_FAILED = 1, EXIT_BAD_INPUT = 2 };

static const command *const commands[] = {
    &serve_command, &tile_command,       &export_command, &bench_command,
    &check_command, &parameters_command, &health_command,
};

static void print_help(FILE *out) {
    (void)fputs("Terrane serves endless procedural terrain as map tiles.\n\n"
                "Usage: terrane COMMAND [FLAGS]\n\n",
                out);
    for (int i = 0; i < COUNT_OF(commands); i++)
        (void)fprintf(out, "  %-12s%s\n", commands[i]->name, commands[i]->summary);
    (void)fputs("\n`terrane COMMAND --help` lists a command's flags, and `terrane --version` "
                "the version.\n",
                out);
}

static bool run_command(const char *name, int count, char *const *words, problem *why) {
    name_hint hint = {.unknown = name};
    for (int i = 0; i < COUNT_OF(commands); i++) {
        hint_offer(&hint, commands[i]->name);
        if (!text_is(name, commands[i]->name)) continue;
        arguments given;
        if (!arguments_parse(commands[i], count, words, &given, why)) return false;
        if (!given.help) return commands[i]->run(&given, why);
        command_print_help(commands[i]);
        return true;
    }
    return fail_unknown(why, PROBLEM_BAD_VALUE, "command", &hint);
}

static bool dispatch(int count, char *const *words, problem *why) {
    const char *first = words[1];
    if (text_is(first, "--version") || text_is(first, "-V")) {
        printf("terrane %s (%s, %s)\n", trn_version(), trn_simd_name(trn_simd_best()),
               deflate_fastest()->name);
        return true;
    }
    if (text_is(first, "help") && count > 2)
        return run_command(words[2], 1, (char *[]){"--help"}, why);
    if (text_is(first, "--help") || text_is(first, "-h") || text_is(first, "help")) {
        print_help(stdout);
        return true;
    }
    return run_command(first, count - 2, words + 2, why);
}

int commands_run(int count, char *const *words) {
    if (count < 2) {
        print_help(stderr);
        return EXIT_BAD_INPUT;
    }
    problem why = {.kind = PROBLEM_FAILED};
    if (dispatch(count, words, &why)) {
        if (fflush(stdout) == 0 && !ferror(stdout)) return 0;
        problem_set(&why, PROBLEM_FAILED, "cannot write to standard output");
    }
    (void)fprintf(stderr, "terrane: %s\n", why.message);
    return why.kind < PROBLEM_FAILED ? EXIT_BAD_INPUT : EXIT_FAILED;
}

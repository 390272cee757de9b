"""Today's terrane.h declares all that the released one did, with the same types and values."""

import os
import pathlib
import re
import subprocess
import tempfile
import unittest

HERE = pathlib.Path(__file__).resolve().parent
FROZEN = HERE / "frozen"
TODAY = HERE.parent.parent / "core/include"
HEADER = re.sub(r"//.*", "", (FROZEN / "terrane.h").read_text())
PROTOTYPES = re.findall(r"^TRN_API (.*?;)", HEADER, re.M | re.S)
STRUCTS = re.findall(r"typedef struct (\w+) \{(.*?)\}", HEADER, re.S)
ENUMS = re.findall(r"enum (\w+ )?\{(.*?)\}", HEADER, re.S)


def fields_of(body):
    body = re.sub(r"\(\*(\w+)\)\(.*?\)", r"\1", body)  # a pointer to a function
    return re.findall(r"(\w+)(?:\[\d+\])?[,;]", body)


def expressions():
    yield "TRN_WORLD_LIMIT_M"
    for name, body in ENUMS:
        yield from re.findall(r"(?:^|,)\s*(TRN_\w+)", body)
        if name:
            yield f"sizeof({name.strip()})"
    for name, body in STRUCTS:
        yield from (f"sizeof({name})", f"_Alignof({name})")
        for field in fields_of(body):
            yield from (f"offsetof({name}, {field})", f"sizeof((({name} *)0)->{field})")


def run_c(include, declarations, statements=""):
    source = f'#include <stdio.h>\n#include "terrane.h"\n{declarations}\n'
    source += f"int main(void) {{\n{statements}\n}}\n"
    with tempfile.TemporaryDirectory() as folder:
        command = [os.environ.get("CC", "cc"), "-std=c11", "-Werror", f"-I{include}"]
        command += ["-xc", "-", "-o", f"{folder}/probe"]
        subprocess.run(command, input=source, text=True, check=True)
        return subprocess.check_output([f"{folder}/probe"], text=True)


def values_in(include):
    names = list(expressions())
    printed = run_c(include, "", "\n".join(f'printf("%f\\n", (double){name});' for name in names))
    return dict(zip(names, map(float, printed.split()), strict=True))


class Header(unittest.TestCase):
    def test_sizes_offsets_and_constants_are_the_same(self):
        today = values_in(TODAY)
        for name, released in values_in(FROZEN).items():
            with self.subTest(name):
                compare = self.assertGreaterEqual if name.endswith("_COUNT") else self.assertEqual
                compare(today[name], released)

    def test_functions_and_fields_have_the_same_types(self):
        """C refuses a second declaration of another type, and a comparison of unlike pointers."""
        twins = "\n".join(f"struct released_{name} {{{body}}};" for name, body in STRUCTS)
        checks = [
            f"{{ {name} now; struct released_{name} then; n += &now.{field} != &then.{field}; }}"
            for name, body in STRUCTS
            for field in fields_of(body)
        ]
        body = "\n".join(["int n = 0;", *checks, 'printf("%d", n);'])
        self.assertEqual(run_c(TODAY, "\n".join([*PROTOTYPES, twins]), body), str(len(checks)))

    def test_every_function_is_still_declared_and_the_client_calls_it(self):
        functions = {re.search(r"(\w+)\(", prototype)[1] for prototype in PROTOTYPES}
        self.assertEqual(functions, set(re.findall(r"\b(trn_\w+)\(", HEADER)))
        called = set(re.findall(r"\b(trn_\w+)\(", (HERE / "client.c").read_text()))
        self.assertEqual(called, functions)
        run_c(TODAY, "", "\n".join(f"(void)sizeof &{name};" for name in functions))

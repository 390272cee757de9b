"""Today's library and program do what the release was recorded doing. They may do more."""

import json
import os
import unittest

import observe_commands
import observe_exports
import observe_library
import observe_routes
import observe_settings
from observing import HERE

BINARY = os.path.abspath(os.environ["TERRANE_BINARY"])


def cut_to(released, today):
    """`today` without the members that were added since."""
    if isinstance(released, dict) and isinstance(today, dict):
        return {key: cut_to(value, today[key]) for key, value in released.items() if key in today}
    if isinstance(released, list) and isinstance(today, list) and len(released) == len(today):
        return [cut_to(*pair) for pair in zip(released, today)]
    return today


class Recorded(unittest.TestCase):
    maxDiff = None

    def assert_kept(self, topic, facts):
        today = json.loads(json.dumps(dict(facts)))
        for name, released in json.loads((HERE / f"expected/{topic}.json").read_bytes()).items():
            with self.subTest(name):
                self.assertEqual(cut_to(released, today.get(name, "missing")), released)

    def test_library(self):
        self.assert_kept("library", observe_library.observe(os.environ["TERRANE_CLIENT"]))

    def test_routes(self):
        self.assert_kept("routes", observe_routes.observe(BINARY))

    def test_settings(self):
        self.assert_kept("settings", observe_settings.observe(BINARY))

    def test_commands_and_recipes(self):
        self.assert_kept("commands", observe_commands.observe(BINARY))

    def test_exports(self):
        self.assert_kept("exports", observe_exports.observe(BINARY))

"""The compose file and Kubernetes manifests agree with each other, the image and the program."""

import os
import pathlib
import re
import subprocess
import sys
import unittest

import yaml

ROOT = pathlib.Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/load"))

import memory
from served import Server

BINARY = os.environ["TERRANE_BINARY"]
DEFAULT_MAX_CONNECTIONS = 2048


def load(name):
    return yaml.safe_load((ROOT / "docker" / name).read_text())


class Manifests(unittest.TestCase):
    def setUp(self):
        self.dockerfile = (ROOT / "docker/Dockerfile").read_text()
        self.port = int(re.search(r"TERRANE_PORT=(\d+)", self.dockerfile)[1])
        self.kustomization = load("kubernetes/kustomization.yaml")
        resources = (load(f"kubernetes/{name}") for name in self.kustomization["resources"])
        self.kinds = {resource["kind"]: resource for resource in resources}
        self.pod = self.kinds["Deployment"]["spec"]["template"]
        [self.container] = self.pod["spec"]["containers"]
        self.services = load("compose.yaml")["services"]

    def test_every_variable_is_a_setting(self):
        flags = subprocess.check_output([BINARY, "serve", "--help"], text=True)
        files = [path for path in (ROOT / "docker").rglob("*") if path.is_file()]
        names = {name for path in files for name in re.findall(r"TERRANE_(\w+)", path.read_text())}
        self.assertTrue(names)
        for name in names:
            self.assertIn(f"--{name.lower().replace('_', '-')} ", flags)

    def test_both_upstreams_list_the_compose_replicas(self):
        replicas = {f"{name}:{self.port}" for name in self.services if name != "nginx"}
        upstreams = re.findall(r"upstream \w+ {(.*?)}", (ROOT / "docker/nginx.conf").read_text(), re.S)
        self.assertEqual([set(re.findall(r"server (\S+)", u)) for u in upstreams], [replicas] * 2)

    def test_memory_limits_hold_the_documented_bound(self):
        replica = self.services["terrane-1"]
        limits = self.container["resources"]["limits"]
        variables = {variable["name"]: variable["value"] for variable in self.container["env"]}
        threads = replica["environment"]["TERRANE_THREADS"]
        for environment, cores, limit in ((replica["environment"], threads, replica["mem_limit"]),
                                          (variables, limits["cpu"], limits["memory"])):
            cache_mb = int(environment["TERRANE_CACHE_MB"])
            needed_mb = memory.allowed_mb(cache_mb, DEFAULT_MAX_CONNECTIONS, int(cores))
            self.assertGreaterEqual(int(limit.rstrip("mMi")), needed_mb)

    def test_a_host_with_one_cpu_is_enough(self):
        for name, service in self.services.items():
            resources = service.get("deploy", {}).get("resources", {})
            for asked in (service, *resources.values()):
                self.assertLessEqual(float(asked.get("cpus", 1)), 1, name)
        self.assertLessEqual(float(self.container["resources"]["requests"]["cpu"]), 1)

    def test_kubernetes_objects_refer_to_each_other(self):
        labels = self.pod["metadata"]["labels"]
        self.assertEqual(self.kinds["Service"]["spec"]["selector"], labels)
        for kind in ("Deployment", "PodDisruptionBudget"):
            self.assertEqual(self.kinds[kind]["spec"]["selector"]["matchLabels"], labels)
        target = self.kinds["HorizontalPodAutoscaler"]["spec"]["scaleTargetRef"]
        self.assertEqual(target["name"], self.kinds["Deployment"]["metadata"]["name"])
        [port] = self.container["ports"]
        self.assertEqual(port["containerPort"], self.port)
        self.assertEqual(self.kinds["Service"]["spec"]["ports"][0]["targetPort"], port["name"])
        self.assertEqual(self.kustomization["images"][0]["newTag"], os.environ["TERRANE_VERSION"])
        self.assertIs(self.pod["spec"]["enableServiceLinks"], False)

    def test_the_probes_succeed(self):
        with Server(BINARY) as server:
            for probe in ("readinessProbe", "livenessProbe"):
                self.assertTrue(server.get(self.container[probe]["httpGet"]["path"]))

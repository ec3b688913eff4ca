"""The default threads and memory, on folders that look like those of cgroup v1 and v2."""

import os
import sys

import pytest

from nx_negsssp.core import cgroups
from nx_negsssp.core.job import Job
from nx_negsssp.core.shortcut import memory
from tests.support.processes import run_python

GIB = 2**30
OTHER_MOUNT = "22 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n"


def version_2(own, top="/"):
    mount = f"30 22 0:26 {top} /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
    return f"0::{own}\n", OTHER_MOUNT + mount


def version_1(own, top="/"):
    """As on a hybrid system, which also mounts an empty hierarchy of version 2."""
    names = ["cpuset", "cpu,cpuacct", "memory"]
    mounts = [f"31 22 0:27 {top} /sys/fs/cgroup/{n} rw - cgroup cgroup rw,{n}\n" for n in names]
    mounts.append("35 22 0:30 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n")
    return f"5:cpuset:/\n4:cpu,cpuacct:{own}\n3:memory:{own}\n0::/\n", OTHER_MOUNT + "".join(mounts)


def limits_1(folder, time, size):
    return {
        f"cpu,cpuacct/{folder}/cpu.cfs_quota_us": time,
        f"cpu,cpuacct/{folder}/cpu.cfs_period_us": 100_000,
        f"memory/{folder}/memory.limit_in_bytes": size,
    }


NO_LIMIT_1 = (-1, 9223372036854771712)
MACHINES = {
    "not Linux": (("", ""), {}, 96, 32),
    "v2, no limit": (version_2("/a"), {"a/cpu.max": "max 100000", "a/memory.max": "max"}, 96, 32),
    "v2 container": (version_2("/"), {"cpu.max": "200000 100000", "memory.max": 4 * GIB}, 2, 2),
    "v2, part of a processor": (version_2("/"), {"cpu.max": "20000 100000"}, 1, 32),
    "v2, more than there is": (version_2("/"), {"cpu.max": "999 1", "memory.max": 2**50}, 96, 32),
    "v2 Slurm": (
        version_2("/slurm/job_7/step_0"),
        {
            "slurm/cpu.max": "800000 100000",
            "slurm/job_7/cpu.max": "125000 50000",
            "slurm/job_7/memory.max": 8 * GIB,
            "slurm/job_7/step_0/memory.max": "max",
            "slurm/job_8/memory.max": GIB,
        },
        3,
        4,
    ),
    "v2 systemd": (version_2("/my app.service"), {"my app.service/memory.high": 2 * GIB}, 96, 1),
    "v2, outside its namespace": (version_2("/../b"), {"../b/memory.max": 2 * GIB}, 96, 32),
    "v1, no limit": (version_1("/"), limits_1(".", *NO_LIMIT_1), 96, 32),
    "v1 container": (version_1("/docker/f", "/docker/f"), limits_1(".", 200_000, 4 * GIB), 2, 2),
    "v1 nested in a container": (
        version_1("/docker/f/job", "/docker/f"),
        limits_1(".", 400_000, 8 * GIB) | limits_1("job", 100_000, 2 * GIB),
        1,
        1,
    ),
    "v1 Slurm": (
        version_1("/slurm/job_7/step_0"),
        limits_1("slurm/job_7", 400_000, 8 * GIB) | limits_1("slurm/job_7/step_0", *NO_LIMIT_1),
        4,
        4,
    ),
}


@pytest.fixture
def root(monkeypatch, tmp_path):
    """The top folder of a host with 96 processors and 64 GiB."""
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    monkeypatch.setattr(os, "process_cpu_count", lambda: 96, raising=False)
    monkeypatch.setattr(memory, "_posix_memory", lambda: 64 * GIB)
    monkeypatch.setattr(cgroups, "_ROOT", tmp_path)
    for quota in cgroups.processor_quota, cgroups.memory_quota:
        quota.cache_clear()
    yield tmp_path
    for quota in cgroups.processor_quota, cgroups.memory_quota:
        quota.cache_clear()


@pytest.mark.parametrize(("proc", "limits", "threads", "gib"), MACHINES.values(), ids=MACHINES)
def test_the_defaults_keep_to_the_least_limit(root, proc, limits, threads, gib):
    files = {f"sys/fs/cgroup/{name}": f"{limit}\n" for name, limit in limits.items()}
    files |= {"proc/self/cgroup": proc[0], "proc/self/mountinfo": proc[1]}
    for name, text in files.items():
        if text:
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text)
    assert Job().thread_count() == threads
    assert memory.default_memory_limit() == gib * GIB
    assert Job(threads=50).thread_count() == 50


@pytest.mark.skipif(sys.version_info < (3, 13), reason="Python has the option from 3.13 on")
def test_pythons_own_count_of_processors():
    program = "from nx_negsssp.core.job import Job; print(Job().thread_count())"
    assert run_python("-X", "cpu_count=1", "-c", program, OMP_NUM_THREADS="").stdout == "1\n"

#!/usr/bin/env bash
# Times the corpus's `profile` to JSON and back, as whole processes, beside `buf convert`. Then
# measures the peak memory of a 1 GB delimited stream in each direction.
# Usage: scripts/time-cli.sh CORPUS, a folder with proto/profile.proto and messages/profile.binpb.
set -euo pipefail

corpus=$(realpath "${1:?usage: scripts/time-cli.sh CORPUS}")
cd "$(dirname "$0")/.."
tools=$PWD/target/tools
[[ -d $tools/buf/node_modules ]] || npm install --silent --prefix "$tools/buf" @bufbuild/buf@1.75.0
# The native binary, so that buf is not charged for starting Node.
buf=$(find "$tools"/buf/node_modules/@bufbuild/buf-*/bin -name buf | head -n 1)
cargo build --quiet --release -p rs-hpp-cli
ours=$PWD/target/release/rs-hpp
addressbook=$PWD/proto/addressbook.proto

out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
cp "$corpus/proto/profile.proto" "$corpus/messages/profile.binpb" "$out"
cd "$out"

BUF_CACHE_DIR=$out/cache python3 - "$ours" "$buf" "$addressbook" <<'PYTHON'
import filecmp, os, statistics, subprocess, sys, time

ours, buf, addressbook = sys.argv[1:]
TYPE, RUNS = "perftools.profiles.Profile", 9
commands = {
    "rs-hpp": lambda a, b: [ours, "convert", a, "-p", "profile.proto", "-t", TYPE, "-o", b],
    "buf": lambda a, b: [buf, "convert", "profile.proto", "--type", TYPE, "--from", a, "--to", b],
}

def seconds(command):
    start = time.perf_counter()
    subprocess.run(command, check=True)
    return time.perf_counter() - start

times = {name: [] for name in commands}
for _ in range(RUNS):
    for name, command in commands.items():
        json, binary = f"{name}.json", f"{name}.binpb"
        times[name].append((seconds(command("profile.binpb", json)), seconds(command(json, binary))))
        os.remove(json)
        os.replace(binary, f"{name}-result.binpb")
subprocess.run(commands["rs-hpp"]("buf-result.binpb", "canonical.binpb"), check=True)
assert filecmp.cmp("rs-hpp-result.binpb", "canonical.binpb", shallow=False), "the results differ"

totals = {}
for name, runs in times.items():
    there, back = (1000 * statistics.median(way) for way in zip(*runs))
    totals[name] = there + back
    print(f"{name}: {there:.1f} ms to JSON, {back:.1f} ms back (medians of {RUNS})")
ratio = totals["buf"] / totals["rs-hpp"]
print(f"round trip: {ratio:.1f} times as fast as buf convert")

def peak_megabytes(process):
    with open(f"/proc/{process.pid}/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) * 1024 / 1e6

stream = [ours, "convert", "-p", addressbook, "-t", "tutorial.Person", "--delimited"]
to_binary = stream + ["--from", "json", "--to", "binary"]
line = b'{"name":"%s","id":7,"phones":[{"number":"555 0100","type":2}]}\n' % (b"Ada " * 50)
block = subprocess.run(to_binary, input=line * 4096, stdout=subprocess.PIPE, check=True).stdout
blocks = 10**9 // len(block) + 1

first = subprocess.Popen(stream, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
second = subprocess.Popen(to_binary, stdin=first.stdout, stdout=subprocess.PIPE)
counter = subprocess.Popen(["wc", "-c"], stdin=second.stdout, stdout=subprocess.PIPE)
for _ in range(blocks):
    first.stdin.write(block)
peaks = [peak_megabytes(process) for process in (first, second)]
first.stdin.close()
assert int(counter.communicate()[0]) == blocks * len(block), "the stream came back changed"
assert first.wait() == second.wait() == 0
print("1 GB stream: peak {:.1f} MB to JSON Lines, {:.1f} MB back".format(*peaks))

assert ratio >= 10, "the round trip should be at least 10 times as fast"
assert max(peaks) < 64, "a stream should hold under 64 MB"
PYTHON

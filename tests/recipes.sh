#!/usr/bin/env bash
# The workflows of examples/ci under actionlint, and the Slurm recipe of docs/integration.md on a cluster of one node,
# whose two GPUs are the saboteur's. It runs as root, and needs micromamba for actionlint.
# `make test-recipes` builds first.
set -euo pipefail
cd "$(dirname "$0")/.."

root=$PWD
build=$(realpath "${BUILD:-build}")
scripts/setup.sh slurm lint
[[ -x $build/actionlint/bin/actionlint ]] || micromamba create -q -y -p "$build/actionlint" -c conda-forge actionlint

work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"

awk '/^```/ { file = $0 == "```sh" ? "steps-" NR ".sh" : ""; next }
    file { print >file }' "$root/docs/integration.md"
echo 'self-hosted-runner: {labels: [gpu]}' >actionlint.yaml
SHELLCHECK_OPTS='-e SC2086' "$build/actionlint/bin/actionlint" -config-file actionlint.yaml "$root"/examples/ci/*.yml
echo 'ok: the workflows'

node=$(hostname -s)
mkdir state spool bin
mknod gpu0 c 1 3
mknod gpu1 c 1 5
echo "Name=gpu File=$work/gpu[0-1] Flags=nvidia_gpu_env" >gres.conf
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=$node(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
GresTypes=gpu
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 Gres=gpu:2
PartitionName=all Nodes=ALL Default=YES State=UP
END

export SLURM_CONF=$work/slurm.conf
mungekey --keyfile munge.key
munged --foreground --force --key-file munge.key --socket "$work/munge.socket" --pid-file munge.pid --seed-file munge.seed 2>munged.log &
sleep 1
slurmctld -D 2>slurmctld.log &
slurmd -D 2>slurmd.log &

await() {
    for _ in {1..300}; do
        "$@" && return
        sleep 1
    done
    tail -n 5 ./*.log slurm-*.out >&2
    return 1
}
node_is_idle() { [[ $(sinfo -h -o %t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue -h) ]]; }

await node_is_idle
ln -s "$build/tests/programs/saboteur" bin/sm4bench
PATH=$work/bin:$PATH NVIDIA_GPUS=2 CASES='sm4/grid --quick --set width=64 --set height=48' PRESET=default \
    bash -e "$(grep -l sbatch steps-*.sh)"
await queue_is_empty

jq -e '.complete and (.cases | length == 24 and all(.status == "ok")) and [.parts[].shard] == [1, 2, 3, 4]
    and ([.parts[].gpu.uuid] | unique | length) == 2' run-*/results.json >/dev/null || { tail slurm-*.out >&2 && exit 1; }
jq -r '"ok: Slurm ran \(.cases | length) cases in shards on GPUs \([.parts[].gpu.index] | join(", "))"' run-*/results.json

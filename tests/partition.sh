#!/usr/bin/env bash
# Cuts the seed that holds the coordinator off from the rest in mid-sweep, and checks that the job ends with the local run's bytes,
# that no stored item is computed again, and that the seed comes back once the link does.
# Usage, as root, with iproute2 and PostgreSQL installed: tests/partition.sh PATH/TO/hicr
set -euo pipefail
hicr=$(realpath "${1:?Name the hicr program.}")

# Everything happens in network namespaces of its own, with no route to anywhere else.
if [[ -z ${HICR_INSIDE:-} ]]; then
  HICR_INSIDE=1 exec unshare --net bash "$0" "$hicr"
fi

postgres=${HICR_POSTGRES:-$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)}
net=10.77.0
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
started=()
as_postgres() { setpriv --reuid=postgres --regid=postgres --clear-groups "$postgres/$1" "${@:2}"; }
finish() {
  kill -KILL "${started[@]}" 2>/dev/null || true
  as_postgres pg_ctl stop -m immediate -D "$work/db" >/dev/null 2>&1 || true
  wait 2>/dev/null || true
  rm -rf "$work"
}
trap finish EXIT
fail() {
  echo "FAILED: $1"
  tail -n 15 ./*.log | cut -c1-300
  exit 1
}
until_true() {
  local limit=$((SECONDS + 300))
  until "${@:2}"; do
    ((SECONDS < limit)) || fail "waited in vain until $1"
    sleep 0.2
  done
}
logged() { (($(cat "${@:3}" | grep -c "$2") >= $1)); }

ip link set lo up
ip link add hub type bridge
ip address add $net.254/24 dev hub
ip link set hub up

install -d -o postgres db
as_postgres initdb --no-sync --no-locale -A trust -U hicr db >/dev/null
echo "host all hicr $net.0/24 trust" >>db/pg_hba.conf
as_postgres pg_ctl start -w -D db -l db/log -o "-c listen_addresses=$net.254 -c unix_socket_directories=''" >/dev/null

"$hicr" pool init secrets --hosts $net.1,$net.2,$net.3 2>/dev/null
HICR_TOKEN=$(<secrets/admin.token)
export HICR_TOKEN HICR_CA=secrets/ca.crt HICR_SECRETS=secrets HICR_SEEDS=$net.1:4053,$net.2:4053,$net.3:4053
export HICR_SERVER=https://$net.1:8053,https://$net.2:8053,https://$net.3:8053 HICR_DATABASE=postgres://hicr@$net.254/postgres
unset http_proxy https_proxy all_proxy HTTP_PROXY HTTPS_PROXY ALL_PROXY

namespaces=()
for i in 1 2 3; do
  unshare --net sleep infinity &
  started+=($!) namespaces[i]=$!
  apart() { [[ $(readlink "/proc/${namespaces[i]}/ns/net") != $(readlink /proc/$$/ns/net) ]]; }
  until_true "a namespace is made" apart
  ip link add "seed$i" type veth peer name eth0 netns "${namespaces[i]}"
  ip link set "seed$i" master hub up
  nsenter -n -t "${namespaces[i]}" sh -c "ip link set lo up && ip address add $net.$i/24 dev eth0 && ip link set eth0 up"
  nsenter -n -t "${namespaces[i]}" "$hicr" seed --listen "$net.$i:4053" --http "https://$net.$i:8053" 2>"seed$i.log" &
  started+=($!)
done
"$hicr" node --listen $net.254:4053 --threads 1 --verbose 2>node.log &
started+=($!)

"$hicr" simulate --design table1-b --rows 4000 >cohort.csv
fit=(fit cohort.csv --time time --event event --classes 2-3 --knots 3 --baseline even --restarts 200 --quiet)
"$hicr" "${fit[@]}" --out local >/dev/null 2>&1
until_true "every member has joined" logged 4 'has joined the pool' seed?.log node.log
# A far heavier group takes the node for now, so that the job is still running when the coordinator moves.
"$hicr" groups set default --weight 0.001
token=$("$hicr" groups add ballast 2>/dev/null)
ballast=$(HICR_TOKEN=$token "$hicr" fit cohort.csv --time time --event event --classes 4-6 --restarts 1000 --seed 2 \
  --server "$HICR_SERVER" --detach 2>/dev/null)
"$hicr" "${fit[@]}" --out pool --server "$HICR_SERVER" >/dev/null 2>client.log &
client=$!
started+=("$client")

journal() {
  "$postgres/psql" "$HICR_DATABASE" -Atc "SELECT encode(message, 'escape') FROM journal" |
    grep -aoE '[0-9]/latent-class/[a-z]+/L[0-9]+/K[0-9]+/start/[0-9]+' | sort -u
}
has_results() { [[ -n $(journal) ]]; }
until_true "results are stored" has_results

# The seed still reaches the database and the node, which is the worst case: for a while it goes on coordinating.
cut_off=$(grep -l 'now holds the coordinator' seed?.log | tr -dc 1-3)
rest=("seed$((cut_off % 3 + 1)).log" "seed$(((cut_off + 1) % 3 + 1)).log")
routes() { for i in 1 2 3; do ((i == cut_off)) || nsenter -n -t "${namespaces[cut_off]}" ip route "$1" blackhole "$net.$i"; done; }
journal >stored
lines=$(wc -l <node.log)
routes add
began=$SECONDS
until_true "another seed coordinates" logged 1 'now holds the coordinator' "${rest[@]}"
echo "Seed $cut_off was cut off with $(wc -l <stored) items stored; another coordinated after $((SECONDS - began)) s."
kill -0 "$client" || fail "the job ended before the coordinator moved"
until_true "the seed that was cut off stands down" logged 1 'joins it afresh' "seed$cut_off.log"
"$hicr" jobs delete "$ballast" 2>/dev/null
wait "$client" || fail "the client failed"

cmp local/result.json pool/result.json || fail "the results differ"
tail -n +$((lines + 1)) node.log | grep 'with the seed 1"' | grep -oE '"Item":"[^"]+' | cut -d'"' -f4 | sort -u >later
grep -q '/start/' later || fail "the first stage was over before the cut"
[[ -z $(comm -12 stored later) ]] || fail "stored items were computed again"
(($(grep -c 'now holds the coordinator' "seed$cut_off.log") == 1)) || fail "the seed that was cut off coordinated on its own"
echo "The result has the local run's bytes. None of the $(wc -l <later) items started after the cut had been stored before it."

routes del
until_true "the seed is back" logged 2 'has joined the pool' "seed$cut_off.log"
"$hicr" cluster show

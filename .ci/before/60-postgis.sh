# A cluster on loopback for the tests of the stream's stores. It goes when the run ends.
apt_install postgresql postgis postgresql-postgis

postgis_bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)
postgis_data=$(mktemp -d)
postgis_port=$(node -e "const s = net.createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })")
postgis() { (cd / && runuser -u postgres -- "$postgis_bin/$1" -D "$postgis_data" "${@:2}" >/dev/null); }

chown postgres: "$postgis_data"
postgis initdb --no-sync --auth=trust --encoding=UTF8 --no-locale
postgis pg_ctl -l "$postgis_data/log" -o "-p $postgis_port -c listen_addresses=127.0.0.1 -c unix_socket_directories=" start
trap 'postgis pg_ctl -m immediate stop; rm -rf "$postgis_data"' EXIT
export TAUTLINE_TEST_POSTGIS="postgres://postgres@127.0.0.1:$postgis_port/postgres"

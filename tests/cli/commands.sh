# shellcheck shell=bash
# The command line, scenario files, and what is generated from the tables.

test_every_command_has_help_with_an_example() {
    exits 0 sm4bench --help
    sed -n '/^Commands:/,/^$/s/^  \(.\{17\}\).*/\1/p' stdout >commands
    (($(wc -l <commands) >= 17))

    while read -ra command; do
        exits 0 sm4bench "${command[@]}" --help
        contains stdout "  sm4bench ${command[*]}"
    done <commands

    exits 0 sm4bench --version
    grep -Eq '^sm4bench [0-9]+\.[0-9]+\.[0-9]+$' stdout
}

refused() {
    local message=$1
    shift
    exits 2 sm4bench "$@"
    contains stderr "$message"
    equal "$(cat stdout)" ''
    [[ ! -e out ]]
}

test_bad_command_lines_are_refused() {
    refused Usage
    refused 'did you mean "report"' reprot
    refused 'did you mean "history check"' history chek
    refused 'did you mean --quick' run sm4 -o out --quik
    refused '--output DIR is required' run sm4
    refused 'needs a value' run sm4 -o
    refused 'from 0.001' run sm4 -o out --time nan
    refused 'auto|egl|glfw' run sm4 -o out --backend=wgl
    refused 'K/N' run sm4 -o out --shard 3/2
    refused 'matches no case' run sm4 -o out --filter nothing
    refused 'did you mean "size"' run sm4/grid -o out --set sise=4
    refused 'range 2 to 8192' run sm4/grid -o out --set size=1
    refused 'did you mean "sm4/grid"' check sm4/gird
    refused 'no such file' check missing.json
    refused 'unexpected argument' list grid more
}

test_exclude_leaves_cases_out() {
    sm4bench check sm4/grid --filter '*size=256,*' | grep -v -e 'points$' -e '=vbo' >expected
    sm4bench check sm4/grid --filter '*size=256,*' --exclude '*points' --exclude '*=vbo*' | cmp - expected
    refused '--exclude nothing: matches no case' check sm4/grid --exclude nothing
    refused 'leaves no case' run sm4/grid -o out --exclude '*'
}

test_filters_and_settings_choose_cases() {
    exits 0 sm4bench check sm4 --filter 'grid/size=256,*points' --filter '*1000/*'
    equal "$(sort stdout)" 'grid-1000/size=1000,technique=vtf-points
grid/size=256,technique=cpu-points
grid/size=256,technique=vtf-points'

    exits 0 sm4bench check sm4/grid --set size=100 --set technique=VTF-points --set width=32 --json
    holds stdout '.cases | length == 1 and .[0].id == "grid/size=100,technique=vtf-points" and .[0].params.width == 32'
}

test_all_built_in_scenarios_are_valid_together() {
    exits 0 sm4bench check sm4 sm3 d3d10 glsl modern
    sort stdout >embedded
    sm4bench check "$ROOT/scenarios" | sort | cmp - embedded
}

test_files_are_found_as_people_name_them() {
    mkdir 'my föld er'
    printf '\xff\xfe' >'my föld er/地形.JSON'
    printf '{"workload": "grid",\r\n"sweep": {"size": ["256",]}} // x' | iconv -t UTF-16LE >>'my föld er/地形.JSON'
    LC_ALL=de_DE.UTF-8 exits 0 sm4bench check 'my föld er'
    equal "$(cat stdout)" '地形/size=256'

    echo '{"name": "地形", "workload": "grid"}' >other.json
    refused 'other.json:1:10: two scenarios have the name' check 'my föld er' other.json
}

test_input_beyond_the_limits_is_refused_unexpanded() {
    local axis='{"from": 16, "to": 8000, "step": 1}'
    echo "{\"workload\": \"grid\", \"sweep\": {\"size\": $axis, \"width\": $axis, \"height\": $axis}}" >huge.json
    refused 'more than the limit of 10000' check huge.json

    truncate -s 10G big.json
    refused 'larger than the limit of 1 MiB' check big.json
    refused 'larger than the limit of 64 MiB' report big.json -o out
    refused 'larger than the limit' check /dev/zero

    echo '{"workload": "grid", "params": {"heightmap": "not.png"}}' >image.json
    refused 'not.png: cannot read' check image.json
    echo text >not.png
    refused 'not.png: not a PNG file' run image.json -o out
}

test_a_full_stdout_is_an_error() {
    local status=0
    sm4bench check sm4 >/dev/full 2>stderr || status=$?
    equal $status 4
}

test_the_workload_reference_is_current_and_has_its_pictures() {
    sm4bench generate workloads | diff - "$ROOT/docs/workloads.md"
    for name in $(sm4bench list --json | jq -r '.workloads[] | select(any(.params[]; .name == "width")).name'); do
        [[ -s $ROOT/docs/images/$name.png ]] || fail "no picture of $name; scripts/pictures.sh makes them"
    done
}

test_the_schema_comes_from_the_parameter_tables() {
    exits 0 sm4bench generate schema
    holds stdout '.definitions["grid-params"].properties | .size.maximum == 8192 and .technique.enum[0] == "cpu-points"'
}

completions() {
    COMP_WORDS=(sm4bench "$@")
    COMP_CWORD=$#
    _sm4bench || true
    echo "${COMPREPLY[*]}"
}

test_completion_knows_commands_options_and_scenarios() {
    sm4bench generate completion >script
    set +e
    trap - ERR
    # shellcheck disable=SC1091
    source ./script
    equal "$(completions re)/$(completions history a)/$(completions run --res)/$(completions run sm4/grid-1)/$(completions report --format p)" \
        'report/add accept/--resume/sm4/grid-1000/png pdf'
}

test_list_fits_a_terminal_and_shows_one_name() {
    COLUMNS=80 script -qc "'$BUILD/sm4bench' list" /dev/null >screen
    (($(wc -l <screen) <= 23))
    contains screen 'list NAME'
    exits 0 sm4bench list grid
    contains stdout vtf-gs-triangles
    contains stdout sm4/grid
    lacks stdout cubemap
    exits 0 sm4bench list sm3 --json
    holds stdout '.workloads == [] and all(.scenarios[]; .name | startswith("sm3/"))'
    exits 2 sm4bench list gird
    contains stderr 'did you mean "grid"'
}

# tests.mk takes the workload from docs/developing.md.
test_the_manuals_first_workload_works_and_a_part_that_it_lacks_is_named() {
    local program=$BUILD/tests/programs/first_workload

    echo '{"workload": "clears", "params": {"width": 16, "height": 16}, "sweep": {"count": [1, 3]}}' >s.json
    exits 0 "$program" run s.json --quick -o out
    holds out/results.json '[.cases[].work.per_frame] == [1, 3]'
    WITHOUT=frames exits 3 "$program" verify s.json
    for part in check proof; do
        WITHOUT=$part exits 2 "$program" verify s.json
        contains stderr "the workload clears has no .$part"
    done
}

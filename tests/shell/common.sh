# What the shell tests share. Each runs in a scratch folder, with PICKET and PROJECT set by tests/run.
# shellcheck shell=bash
set -euo pipefail
unset DISPLAY WAYLAND_DISPLAY
scratch=$(mktemp -d)
cd "$scratch"
started=()

finish() {
    for process in "${started[@]}"; do
        kill "$process" 2>/dev/null || true
    done
    wait
    cd /
    rm -rf "$scratch"
}
trap finish EXIT
trap 'echo "${0##*/}:$LINENO: a command failed" >&2' ERR

fail() {
    echo "${0##*/}:${BASH_LINENO[-2]}: $*" >&2
    exit 1
}

# gives STATUS WORDS COMMAND...: the command ends with that status and prints those words.
gives() {
    local wanted=$1 words=$2 status=0
    shift 2
    "$@" >output 2>&1 || status=$?
    [[ $status == "$wanted" && $(<output) == *"$words"* ]] ||
        fail "'$*' gave $status, not $wanted with '$words': $(<output)"
}

# Waits for a command to succeed. The limit only ends a test that has failed.
eventually() {
    local end=$((SECONDS + 60))
    while ((SECONDS < end)); do
        "$@" 2>/dev/null && return
        sleep 0.1
    done
    fail "'$*' never held"
}

# build_game SOURCE NAME [FLAG...]: compiles a game that links SDL2.
build_game() {
    local sdl compiler=cc
    [[ $1 == *.cpp ]] && compiler=c++
    read -ra sdl < <(pkg-config --cflags --libs sdl2)
    "$compiler" -O1 -pthread "$PROJECT/tests/games/$1" -o "$2" "${@:3}" "${sdl[@]}"
}

# game_script LINE...: writes test.replay.
game_script() { printf '%s\n' 'version 3' "$@" >test.replay; }

start_display() {
    Xvfb -displayfd 3 -screen 0 800x600x24 -nolisten tcp -noreset -fbdir . 3>display 2>/dev/null &
    started+=($!)
    eventually test -s display
    DISPLAY=:$(<display)
    export DISPLAY
}

# Inside the X display, which it fills at a scale of 2, with that display's keyboard layout.
start_compositor() {
    export XDG_RUNTIME_DIR=$PWD/runtime WAYLAND_DISPLAY=wayland-${#started[@]}
    mkdir -p "$XDG_RUNTIME_DIR"
    chmod 700 "$XDG_RUNTIME_DIR"
    env -u WAYLAND_DISPLAY weston --no-config --backend=x11-backend.so --shell=kiosk-shell.so --use-pixman \
        --scale=2 --width=400 --height=300 --socket="$WAYLAND_DISPLAY" >weston.log 2>&1 &
    started+=($!)
    eventually grep -q 'window id' weston.log
    eventually test -S "$XDG_RUNTIME_DIR/$WAYLAND_DISPLAY"
    window=$(sed -n 's/.*window id //p' weston.log)
}

# start_window TITLE COMMAND...: sets $program and $window, and gives it the keyboard.
start_window() {
    local title=$1
    shift
    if [[ ${DESKTOP:-} == wayland ]]; then
        start_compositor
        SDL_VIDEODRIVER=wayland "$@" >program.log 2>&1 &
        program=$!
        started+=("$program")
        eventually shows 000000 0 400000
        xdotool windowfocus --sync "$window"
        return
    fi
    "$@" >program.log 2>&1 &
    program=$!
    started+=("$program")
    eventually xdotool search --onlyvisible --name "$title" >windows
    window=$(tail -n 1 windows)
    xdotool windowfocus --sync "$window"
}

# The screen's pixels, one to a line, as rrggbb.
screen() {
    tail -c $((800 * 600 * 4)) Xvfb_screen0 | od -An -v -tx4 -w4 | cut -c4-
}

# shows RRGGBB LEAST MOST: so many pixels have the colour.
shows() {
    local count
    count=$(screen | grep -c "$1") || true
    ((count >= $2 && count <= $3))
}

ends_with() {
    local status=0
    wait "$program" || status=$?
    [[ $status == "$1" ]] || fail "it ended with $status, not $1: $(<program.log)"
}

#!/bin/bash
# The emulated board, and what can be seen of it from outside. `run` and `delay` source this, and set $work.

: "${work:?}"
# Seconds. Only a failure waits this long, so it can suit the busiest machine.
readonly PATIENCE=600
# Counting instructions makes the guest's clock stand still while the host is busy, so that load causes no overrun.
readonly BOARD=(-machine virt -cpu cortex-a53 -m 512 -icount shift=0 -nodefaults -display none)

fail() {
    echo "FAILED: $*" >&2
    echo "The console and the GPIO trace are in $work." >&2
    exit 1
}

# Usage: make_board PACKAGE
make_board() {
    rm -rf "$work"
    mkdir -p "$work"
    trap finish EXIT
    cp --archive --link target/arm64/root "$work/root"
    cp "$1" "$work/root/root/msigate.deb"
    fakeroot mke2fs -q -t ext4 -d "$work/root" "$work/disk" 1G >/dev/null
    rm -r "$work/root"
    mkfifo "$work"/{shell,monitor,terminal}.{in,out}

    # The power button's line is taken from the kernel, and two lines get names.
    qemu-system-aarch64 "${BOARD[@]}" -machine dumpdtb="$work/board.dtb" 2>/dev/null
    fdtput --remove "$work/board.dtb" /gpio-keys
    fdtput --type s "$work/board.dtb" /pl061@9030000 gpio-line-names ALARM HEALTHY
}

power_on() {
    rm -f "$work/gpio"
    qemu-system-aarch64 "${BOARD[@]}" -dtb "$work/board.dtb" \
        -kernel target/arm64/vmlinuz -initrd target/arm64/initrd.cpio \
        -append 'console=hvc0 quiet panic=-1 systemd.wants=test-shell.service systemd.getty_auto=no' -no-reboot \
        -drive file="$work/disk",format=raw,if=virtio \
        -device virtio-serial-pci \
        -chardev file,id=console,path="$work/console",append=on -device virtconsole,chardev=console \
        -chardev pipe,id=shell,path="$work/shell" -device virtserialport,chardev=shell,name=shell \
        -chardev pipe,id=terminal,path="$work/terminal" -device qemu-xhci \
        -chardev null,id=modbus -device pci-serial,chardev=modbus \
        -serial file:"$work/bridge" -monitor pipe:"$work/monitor" \
        -trace pl061_set_output -D "$work/gpio" &
    qemu=$!
    exec 3<>"$work/shell.in" 4<>"$work/shell.out" 5<>"$work/monitor.in" 6<>"$work/terminal.in"
    answer >/dev/null
}

# Whatever the guest has not written to its disk is lost.
cut_power() {
    [ -n "${qemu:-}" ] || return 0
    kill -KILL "$qemu" 2>/dev/null || true
    wait "$qemu" 2>/dev/null || true
    qemu=
    exec 3>&- 4>&- 5>&- 6>&-
}

finish() {
    local status=$?
    trap - EXIT
    if [ $status != 0 ] && [ -n "${qemu:-}" ]; then
        echo 'journalctl --unit msigate --lines 30; msigate status' >&3
        timeout 20 cat <&4 || true
    fi
    cut_power
    jobs -p | xargs --no-run-if-empty kill
}

answer() {
    local line
    while IFS= read -r -t $PATIENCE -u 4 line; do
        if [[ $line =~ ^(.*)@status\ ([0-9]+)$ ]]; then
            printf %s "${BASH_REMATCH[1]}"
            return "${BASH_REMATCH[2]}"
        fi
        printf '%s\n' "$line"
    done
    fail "the guest does not answer"
}

# Runs a command line in the guest, with its output and its exit status.
guest() {
    printf '(%s\n) </dev/null 2>&1; echo "@status $?"\n' "$*" >&3
    answer
}

# The same, but quiet unless it fails, which ends the test.
must() {
    local output
    output=$(guest "$@") || fail "$*"$'\n'"$output"
}

# Usage: expect STATUS PATTERN COMMAND
expect() {
    local output status=0
    output=$(guest "$3") || status=$?
    if [ "$status" != "$1" ] || ! grep -Eq -- "$2" <<<"$output"; then
        fail "expected status $1 and /$2/ from: $3"$'\n'"got status $status and:"$'\n'"$output"
    fi
}

# Usage: within SECONDS COMMAND...
within() {
    local deadline=$((SECONDS + $1))
    shift
    until "$@"; do
        [ $SECONDS -lt $deadline ] || return 1
        sleep 0.5
    done
}

eventually() {
    within $PATIENCE "$@" || fail "never true: $*"
}

status_has() {
    guest msigate status --json | jq --exit-status "$1" >/dev/null 2>&1
}

# A radio hisses between emissions, and the daemon takes silence for a fault.
hiss() {
    must 'systemd-run --collect --unit hiss aplay -q -D hw:Loopback,0,0 -B 2000000 -f S16_LE -r 12000 /dev/urandom'
}

# Every level that a GPIO line has had since power came on, as QEMU saw the pin: "010".
levels() {
    { echo 0 && sed -n "s/.*setting output $1 to //p" "$work/gpio"; } | uniq | tr -d '\n'
}

# Usage: line_shows LINE PATTERN, where the pattern must fit the latest levels.
line_shows() {
    [[ $(levels "$1") =~ $2$ ]]
}

# Usage: line_has_changed LINE LEVELS TIMES, since its levels were LEVELS.
line_has_changed() {
    line_shows "$1" "^$2.{$3,}"
}

# Raises line 3 for 100 ms.
press_button() {
    echo system_powerdown >&5
}

# An FTDI adapter, with the serial number that the example udev rule names.
plug_in_terminal() {
    echo device_add usb-serial,chardev=terminal,serial=A10KXYZ1,always-plugged=on >&5
}

# Sends one IEC 61162 sentence from the terminal, given without its "$" and checksum.
terminal_sends() {
    local sum=0 index code
    for ((index = 0; index < ${#1}; index++)); do
        printf -v code %d "'${1:index:1}"
        sum=$((sum ^ code))
    done
    printf '$%s*%02X\r\n' "$1" $sum >&6
}

# Usage: terminal_sends_distress NUMBER TEXT
terminal_sends_distress() {
    terminal_sends "CSSM3,A,$1,$(printf %06d "$1"),102,1,3,14,00,2026,03,04,14,02,5500.0,N,00300.0,E,300"
    terminal_sends "CSSMB,001,001,${1: -1},$1,$2"
}

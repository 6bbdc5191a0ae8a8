//! The `msigate` command.

fn main() -> std::process::ExitCode {
    msigate::main()
}

fn main() -> std::process::ExitCode {
    render::main()
}

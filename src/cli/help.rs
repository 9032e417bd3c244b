//! The examples that end each command's help.

pub const ALL: &str = "\
Examples:
  keelback script.py                                  Run a script
  keelback run --sandbox --timeout 500 untrusted.py   Run one under guard
  keelback compile script.py -o script.kbc            Make an image, which runs like a script
  keelback help run                                   Show one command's options and examples

Exit status:
  0 success; 1 a compile error, a rejected image or an uncaught exception; 2 wrong usage;
  10 budget; 11 heap; 12 event storm; 13 watchdog; 130 Ctrl-C; or the code of a SystemExit";

pub const RUN: &str = "\
Examples:
  keelback run script.py
  keelback run --sandbox --heap 8M --timeout 500 untrusted.py
  keelback run --allow time,random --stats script.py
  keelback run --watch --keep-globals game.py
  echo 'print(6 * 7)' | keelback run -";

pub const DEBUG: &str = "\
Examples:
  keelback debug script.py";

pub const REPL: &str = "\
Examples:
  keelback repl --allow random --max-int-bits 0";

pub const COMPILE: &str = "\
Examples:
  keelback compile script.py -o script.kbc
  keelback compile --strip script.py -o small.kbc";

pub const AOT: &str = "\
Examples:
  keelback aot control.py --host board.pyi --target thumbv6m -o tables.rs";

pub const CHECK: &str = "\
Examples:
  keelback check script.py";

pub const EVAL: &str = "\
Examples:
  keelback eval policy.py --entry allow --input input.json --data data.json";

pub const DISASM: &str = "\
Examples:
  keelback disasm script.py";

pub const COMPLETIONS: &str = "\
Examples:
  keelback completions bash > ~/.local/share/bash-completion/completions/keelback
  keelback completions zsh > ~/.zfunc/_keelback
  keelback completions fish > ~/.config/fish/completions/keelback.fish";

//! Makes the man pages, and fails when those in `man/` differ. `UPDATE_DOCS=1 cargo test --lib` writes them anew.

use clap::{Arg, Command, CommandFactory};

use super::{Cli, EXAMPLES, USAGE};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn escaped(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq")
}

/// A line of Markdown as one of roff, with code in bold and a link as its words.
fn prose(text: &str) -> String {
    let unlinked = |words: &str| {
        let after_links = words.split("](").enumerate();
        let kept: String = after_links
            .map(|(at, part)| part.split_once(')').filter(|_| at > 0).map_or(part, |(_, rest)| rest))
            .collect();
        escaped(&if words.contains("](") { kept.replace('[', "") } else { kept })
    };
    let piece =
        |(at, words): (usize, &str)| if at % 2 == 1 { format!("\\fB{}\\fR", escaped(words)) } else { unlinked(words) };
    format!("\\&{}\n", text.trim().split('`').enumerate().map(piece).collect::<String>())
}

fn from_markdown(page: &str) -> String {
    let mut roff = String::new();
    let mut lines = page.lines().skip(1).peekable();
    while let Some(line) = lines.next() {
        roff += &match line.split_once(' ') {
            // A table becomes a list, which has no use for its head.
            _ if lines.next_if(|next| next.starts_with("|---")).is_some() => String::new(),
            Some(("##", title)) => format!(".SH {}\n", title.to_uppercase()),
            Some(("###", title)) => format!(".SS {title}\n"),
            Some(("-", item)) => format!(".IP \\(bu 2\n{}", prose(item)),
            Some(("|", row)) => {
                format!(".TP\n{}", row.trim_end_matches('|').split(" | ").map(prose).collect::<String>())
            }
            _ if line.is_empty() => {
                if lines.peek().is_some_and(|next| next.starts_with(['#', '|', '-'])) { "" } else { ".PP\n" }.to_owned()
            }
            _ => prose(line),
        };
    }
    roff
}

fn verbatim(text: &str) -> String {
    format!(".nf\n{}.fi\n", text.lines().map(|line| format!("\\&{}\n", escaped(line.trim()))).collect::<String>())
}

fn argument(argument: &Arg) -> String {
    let short = argument.get_short().filter(|_| argument.get_long().is_some()).map(|short| format!("-{short}, "));
    let defaults = argument.get_default_values().iter().filter(|_| argument.get_action().takes_values());
    let default: String = defaults.map(|value| format!(" (default: {})", value.display())).collect();
    let (name, help) = (argument.to_string().replace(['<', '>'], ""), argument.get_help().unwrap_or_default());
    format!(".TP\n{}{}", prose(&format!("`{}{name}`", short.unwrap_or_default())), prose(&format!("{help}{default}")))
}

fn subcommand(main: &Command, own: &Command) -> String {
    let is_shared = |argument: &&Arg| {
        main.get_arguments().any(|known| known.get_id() == argument.get_id() && known.get_help() == argument.get_help())
    };
    let (shared, others): (Vec<&Arg>, Vec<&Arg>) =
        own.get_arguments().filter(|argument| argument.get_id() != "help").partition(is_shared);
    let mut headings: Vec<&str> = shared.iter().filter_map(|argument| argument.get_help_heading()).collect();
    headings.sort_unstable();
    headings.dedup();
    let usage = own.clone().render_usage().to_string().replace("Usage: ", "").replace(['<', '>'], "");
    let about = format!("{}. It takes the options under {}.", own.get_about().unwrap_or_default(), headings.join(", "));
    format!(".SS {}\n{}{}", escaped(&usage), prose(&about), others.into_iter().map(argument).collect::<String>())
}

fn page_of_the_command() -> String {
    let mut command = Cli::command();
    command.build();
    let mut options = String::new();
    for heading in [None, Some("Export"), Some("Frames"), Some("Scene"), Some("Limits"), Some("Messages")] {
        options.extend(heading.map(|heading| format!(".SS {heading}\n")));
        options.extend(command.get_arguments().filter(|own| own.get_help_heading() == heading).map(argument));
    }
    assert_eq!(options.matches(".TP").count(), command.get_arguments().count(), "an option has a new heading");
    let commands: String = command.get_subcommands().map(|own| subcommand(&command, own)).collect();
    let running = std::fs::read_to_string(format!("{ROOT}/docs/running.md")).unwrap();
    format!(
        ".SH NAME\nrender \\- draw Lua scenes and GLSL shaders, in a window or into files\n.SH SYNOPSIS\n{}.SH EXAMPLES\n{}\
         .SH OPTIONS\n{options}.SH COMMANDS\n{commands}.SH DESCRIPTION\n{}.SH SEE ALSO\n.BR render\\-lua (7),\n.BR ffmpeg (1)\n",
        verbatim(USAGE),
        verbatim(EXAMPLES.trim_start_matches("Examples:\n")),
        from_markdown(&running),
    )
}

fn page_of_the_lua_api() -> String {
    let reference = from_markdown(&std::fs::read_to_string(format!("{ROOT}/docs/lua.md")).unwrap());
    format!(
        ".SH NAME\nrender\\-lua \\- the Lua API of render\n.SH DESCRIPTION\n{reference}.SH SEE ALSO\n.BR render (1)\n"
    )
}

#[test]
fn the_man_pages_follow_the_command_line_and_the_reference() {
    for (name, section, body) in [("render", 1, page_of_the_command()), ("render-lua", 7, page_of_the_lua_api())] {
        let (path, version) = (format!("{ROOT}/man/{name}.{section}"), env!("CARGO_PKG_VERSION"));
        let title = format!(".TH {} {section} \"\" \"render {version}\"\n.ad l\n.nh\n", escaped(&name.to_uppercase()));
        let page = title + &body.replace(".SH DESCRIPTION\n.PP\n", ".SH DESCRIPTION\n");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, &page).unwrap();
        }
        assert!(
            std::fs::read_to_string(&path).is_ok_and(|stored| stored == page),
            "{path} is behind: run `UPDATE_DOCS=1 cargo test --lib`"
        );
    }
}

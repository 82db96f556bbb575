//! Shell completions and the man page, generated from the definition of the command line.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::CommandLine;
use super::console::Console;

pub(super) fn print_completions(shell: Shell) -> bool {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "gdlkit", &mut script);
    Console::default().print(&String::from_utf8_lossy(&script))
}

pub(super) fn print_man_page() -> bool {
    man_page().is_ok_and(|page| Console::default().print(&page))
}

/// One page for all commands, where clap would refer to a page for each.
fn man_page() -> io::Result<String> {
    let mut line = CommandLine::command();
    line.build();
    let main = Man::new(line.clone());
    let mut page = Vec::new();
    main.render_title(&mut page)?;
    main.render_name_section(&mut page)?;
    main.render_synopsis_section(&mut page)?;
    main.render_options_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).into_owned() + ".SH COMMANDS\n";
    for command in line.get_subcommands() {
        let (man, mut part) = (Man::new(command.clone()), Vec::new());
        man.render_synopsis_section(&mut part)?;
        man.render_description_section(&mut part)?;
        man.render_options_section(&mut part)?;
        page += &format!(".SS {}\n", command.get_name());
        for row in String::from_utf8_lossy(&part).lines() {
            page.extend([if row.starts_with(".SH") { ".PP" } else { row }, "\n"]);
        }
    }
    let notes = line.get_after_help().map(ToString::to_string).unwrap_or_default().replace('-', "\\-");
    Ok(format!("{page}.SH NOTES\n.nf\n{notes}\n.fi\n"))
}

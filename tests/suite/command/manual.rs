//! What the command says about itself.

use super::Folder;

#[test]
fn attributes_are_listed_and_explained() {
    let folder = Folder::with(&[]);
    folder.run("attributes", 0).prints("crossing_weight").prints("borderwidth").prints("arrowstyle");
    folder.run("attributes CrossingWeight", 0).prints("crossing_weight").prints("medianbary");
    folder.run("attributes crosing_weight", 2).says("crossing_weight");
}

#[test]
fn completions_and_the_man_page_know_every_command() {
    let folder = Folder::with(&[]);
    for line in ["completions bash", "completions zsh", "completions fish", "man"] {
        folder.run(line, 0).prints("tune").prints("stack").prints("unfold").prints("seeds");
    }
    folder.run("man", 0).prints(".TH gdlkit 1");
}

#[test]
fn the_reference_page_names_every_option() {
    let (folder, page) = (Folder::with(&[]), include_str!("../../../docs/command-line.md"));
    for line in ["--help", "check --help", "tune --help", "stack --help"] {
        let help = folder.run(line, 0).out;
        let options: Vec<_> = help.split_whitespace().filter(|word| word.starts_with("--")).collect();
        assert!(options.len() > 4);
        options.iter().for_each(|option| assert!(page.contains(option), "{option} is not in the page"));
    }
}

use std::process::Command;

use gdlkit::Format;

use super::{AWKWARD_GDL, draw, say_skipped, text};

#[test]
fn the_viewer_works_in_chromium() {
    let page = text(
        &draw(&format!(
            r#"title: "{AWKWARD_GDL}" classname 2: "<i>calls</i>" infoname 1: "Note" node.width: 60 node.height: 40
               node: {{ title: "a" label: "" color: red info1: "{AWKWARD_GDL}" loc: {{ x: 10 y: 10 }} }}
               node: {{ title: "b" label: "Needle" loc: {{ x: 10 y: 200 }} info3: "href:javascript:x" }}
               edge: {{ source: "a" target: "b" class: 2 color: blue thickness: 6 }}"#
        )),
        Format::Html,
    );
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("javascript:") && !page.contains("://"));

    let installed = |name: &&str| Command::new(name).arg("--version").output().is_ok();
    let Some(browser) = ["chromium", "chromium-browser", "google-chrome"].into_iter().find(installed) else {
        return say_skipped("Chromium");
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    std::fs::write(&path, format!("{page}<script>{}</script>", include_str!("viewer.js"))).unwrap();
    let mut command = Command::new(browser);
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    command.args(["--disable-component-update", "--disable-sync", "--virtual-time-budget=20000", "--dump-dom"]);
    // Chromium does not start as root with its sandbox on.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&path.metadata().unwrap()) == 0 {
        command.arg("--no-sandbox");
    }
    let output = command
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(&path)
        .output()
        .unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let verdict = dom.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>")).map(|(title, _)| title);
    assert_eq!(verdict, Some("passed"), "{}", String::from_utf8_lossy(&output.stderr));
}

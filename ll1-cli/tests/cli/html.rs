//! The page of `ll1 explain --html`.

use crate::support::{Folder, assert_holds};
use std::process::Command;

const EXPRESSIONS: &str = "E → TE'\nE' → +TE' | ε\nT → (E) | id\n";
/// A rule and a terminal that are both called `<script>`, and others that would close a tag or an attribute.
const MARKUP: &str = "<'<script>'> -> '<script>' <'<script>'> '</script>' | '\"><img>' | '\"><img>' x\n";

fn page(grammar: &str, input: &str) -> String {
    Folder::new().with("g.bnf", grammar).run(&["explain", "--html", "g.bnf", "--input", input]).output
}

#[test]
fn the_page_holds_all_its_parts_and_needs_no_network() {
    let page = page(EXPRESSIONS, "id + id");
    assert_holds(
        &page,
        &[
            "The grammar is LL(1).",
            "<th>FOLLOW</th>",
            "<td id=\"cell-1-0\">E' -&gt; ε</td>",
            "<td>match id</td>",
            "<td>accept</td>",
        ],
    );
    assert_eq!(page.matches("class=\"railroad\"").count(), 3);
    assert!(
        !page.contains("src=")
            && !page.contains("href=\"http")
            && !page.contains("url(")
            && !page.contains("@import")
    );
}

#[test]
fn conflicts_and_errors_are_marked() {
    assert_holds(
        &page("E -> E + E | id", "id + id"),
        &["class=\"conflict\"", "a general parser found", "<td>accept</td>"],
    );
    assert_holds(
        &page(EXPRESSIONS, "( id"),
        &["expected `)` or `+`", "<td>error: pop )</td>", "<td>reject</td>"],
    );
}

#[test]
fn names_stay_text() {
    for input in ["<script>\"><img></script>", "<img><script>"] {
        let page = page(MARKUP, input);
        assert_eq!(["<script", "</script", "<img"].map(|tag| page.matches(tag).count()), [1, 1, 0]);
    }
}

/// Loads the page with a script after it, and gives what that script returns.
fn in_chromium(page: &str, script: &str) -> String {
    let probe = format!(
        "<script>document.body.innerHTML = '<output id=probe>' + encodeURIComponent((() => {{ {script} }})()) + '</output>'</script></body>"
    );
    let folder = Folder::new().with("page.html", page.replace("</body>", &probe));
    let mut command = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    command.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    command
        .args(["--disable-component-update", "--disable-sync", "--dump-dom"])
        .arg(format!("--user-data-dir={}", folder.0.join("profile").display()));
    // Chromium does not start as root with its sandbox on.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        command.arg("--no-sandbox");
    }
    let output = command
        .arg(format!("file://{}", folder.0.join("page.html").display()))
        .output()
        .expect("chromium is on the PATH");
    let dom = String::from_utf8(output.stdout).unwrap();
    let encoded =
        dom.split_once("<output id=\"probe\">").and_then(|(_, rest)| rest.split_once('<')).expect(&dom).0;
    let mut parts = encoded.split('%');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        format!("{text}{}{}", char::from(u8::from_str_radix(&part[..2], 16).unwrap()), &part[2..])
    })
}

#[test]
#[ignore = "needs Chromium"]
fn the_trace_can_be_stepped_through() {
    let script = "const all = (selector) => [...document.querySelectorAll(selector)];
        const state = () => [all('#count, tr.current td, td.current').map(it => it.textContent).join(' / '), all('.tree g:not(.later)').length];
        const seen = [state()];
        all('#next')[0].click();
        document.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight' }));
        seen.push(state());
        all('#last')[0].click();
        seen.push(state());
        return seen.join('\\n');";
    let expected = "E -> T E' / Step 1 of 9 / E $ / id + id $ / E -> T E',1\n\
        Step 3 of 9 / id E' $ / id + id $ / match id,4\n\
        Step 9 of 9 / $ / $ / accept,9";
    assert_eq!(in_chromium(&page(EXPRESSIONS, "id + id"), script), expected);
}

#[test]
#[ignore = "needs Chromium"]
fn a_browser_shows_markup_in_names_as_text() {
    let script = "const texts = (selector) => [...document.querySelectorAll(selector)].map(it => it.textContent.trim());
        document.getElementById('next').click();
        return [document.scripts.length, document.images.length, texts('.railroad text')[0], texts('.tree text')[1], texts('tr.current td')[2]].join(' ');";
    assert_eq!(
        in_chromium(&page(MARKUP, "<script>\"><img></script>"), script),
        "2 0 <script> <script> match <script>"
    );
}

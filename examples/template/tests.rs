use super::{parse, render::render};

/// Each template, and what it gives with [`DATA`].
const CASES: [(&str, &str); 12] = [
    (r#"{{ a }}"{{ b }}""#, r#"1"two""#),
    (r#"<a href="{{ user.name | upper }}">{ } }} %} {"#, r#"<a href="ADA">{ } }} %} {"#),
    (r#"{{ "}} {% x %}" ~ '"' }}"#, r#"}} {% x %}""#),
    ("  {{ a }}  \n {{b}} ", "  1  \n two "),
    ("a {# {{ no }} # \n #} b {# #}", "a  b "),
    ("{% raw %}{{ a }} {% if %}{% endraw %} and {%raw-%}  {# {%- endraw%}", "{{ a }} {% if %} and {#"),
    ("x \n {{- a -}} \n y {%- if a -%} z {%- endif %} {#- #}", "x1yz"),
    ("{% if a > 1 %}A{% elif not items %}B{% elif 3 in items and a %}C{% else %}D{% endif %}", "C"),
    (
        "{% for n in items %}{{ loop.index }}:{{ n * -2 + 1 }}{{ '' if loop.last else ', ' }}{% endfor %}",
        "1:-5, 2:-7",
    ),
    ("{% for n in [] %}x{% else %}{{ missing | default(items | join('+')) }}{% endfor %}", "3+4"),
    ("{% block main %}{% set a = (a + 8) % 5 %}{{ a }}{% endblock main %}{{ a }}", "41"),
    ("{% set for = 7 %}{% set endif = user.if %}{{ for }}{{ endif }}{{ notice }}{{ items[1] }}", "7yes!4"),
];

const DATA: &str =
    r#"{"a": 1, "b": "two", "notice": "!", "items": [3, 4], "user": {"name": "Ada", "if": "yes"}}"#;

#[test]
fn templates_render() {
    for (template, expected) in CASES {
        let nodes = parse(template).unwrap_or_else(|errors| panic!("{template}: {errors:?}"));
        assert_eq!(render(&nodes, serde_json::from_str(DATA).unwrap()).unwrap(), expected, "{template}");
    }
}

#[test]
fn errors_name_their_cause() {
    let cases = [
        ("{% ifx %}{% endif %}", "found `ifx`"),
        ("{% if a %}x{% endfor %}", "found `endfor`"),
        ("{% if a %}x", "found end of input"),
        ("{{ a b }}", "1:6: missing `}}`"),
        ("{{ }}", "expected an expression"),
        ("a {# open", "{# open"),
        ("{% raw %} open", "`{% raw %} open`, at 1:1, is never closed"),
        ("{% block a %}{% endblock b %}", "must end the block `a`"),
    ];
    for (template, words) in cases {
        let message = parse(template).unwrap_err()[0].to_string();
        assert!(message.contains(words), "{template}: {message}");
    }
}

#[test]
fn every_broken_tag_is_reported() {
    let errors = parse("{{ a + }} \"text\" {{ b }}\n{% set = 1 %} it's {{ c c }}").unwrap_err();
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.span().start)), [7, 32, 49]);
}

#[test]
fn a_failure_to_render_says_why() {
    let fails = |template| render(&parse(template).unwrap(), serde_json::Map::new()).unwrap_err();
    assert_eq!(fails("{{ 1 // 0 }}"), "1 // 0 has no value");
    assert_eq!(fails("{{ 1 | shout }}"), "there is no filter `shout` with 0 arguments");
}

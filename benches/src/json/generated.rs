//! JSON with `ll1`. The actions are those of the peers.

macro_rules! json_grammar {
    ($($rules:tt)*) => {
        ll1::grammar! {
            skip r"[ \t\r\n]+";
            token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

            $($rules)*
        }
    };
}

pub mod build {
    use crate::json::value::{Json, Value as _, unquote};

    json_grammar! {
        Value: Json<'input>
            -> "null" => { Json::Null }
            | "true" => { Json::Bool(true) }
            | "false" => { Json::Bool(false) }
            | number:NUMBER => { Json::number(number) }
            | string:STRING => { Json::String(unquote(string)) }
            | "[" items:Value ** "," "]" => { Json::Array(items) }
            | "{" members:Member ** "," "}" => { Json::Object(members) };
        Member: (&'input str, Json<'input>) -> key:STRING ":" value:Value => { (unquote(key), value) };
    }
}

pub mod validate {
    json_grammar! {
        Value: () -> "null" | "true" | "false" | NUMBER | STRING | "[" Value ** "," "]" | "{" Member ** "," "}";
        Member -> STRING ":" Value;
    }
}

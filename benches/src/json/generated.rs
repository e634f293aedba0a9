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

pub mod recovering {
    json_grammar! {
        Value: () -> "null" | "true" | "false" | NUMBER | STRING | "[" Value ** "," "]" | "{" Member ** "," "}"
            | error => {};
        Member -> STRING ":" Value;
    }
}

/// Gives the length of a document that is one string. The actions do nearly nothing, but must run only once.
pub mod counted {
    json_grammar! {
        Value: usize -> string:STRING => { string.len() }
            | ("null" | "true" | "false" | NUMBER | "[" Value ** "," "]" | "{" Member ** "," "}") => { 0 }
            | error => { 0 };
        Member -> STRING ":" Value;
    }
}

/// The same, with an action that can fail.
pub mod checked {
    json_grammar! {
        Value: u32 -> string:STRING => { u32::try_from(string.len())? }
            | ("null" | "true" | "false" | NUMBER | "[" Value ** "," "]" | "{" Member ** "," "}") => { 0 }
            | error => { 0 };
        Member -> STRING ":" Value;
    }
}

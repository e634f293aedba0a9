#![deny(warnings)]

ll1::grammar! {
    Sum -> r"[0-9]+" ("+" r"[0-9]+")* Text;
    Text -> r"\" | r#"""# | r"[" | r"\(" | r"\sum" | "[a-z]";
}

fn main() {}

//! Makes any name an identifier.

/// `a name` gives `a_name`, and `E'` gives `E_prime`.
pub fn identifier(name: &str) -> String {
    let name = name.replace('\'', "_prime");
    let parts: Vec<&str> =
        name.split(|it| !unicode_ident::is_xid_continue(it)).filter(|part| !part.is_empty()).collect();
    match parts.join("_") {
        joined if joined.starts_with(|it| it == '_' || unicode_ident::is_xid_start(it)) => joined,
        joined => format!("n{joined}"),
    }
}

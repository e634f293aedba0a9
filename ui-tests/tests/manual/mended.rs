//! The refused grammars of the manual, each with its fix applied. A function has the name of its file in `cases/conflicts`.

#[test]
fn common_prefix() {
    ll1::grammar! {
        token NAME = r"[a-z]+";
        token NUM = r"[0-9]+";

        Block -> "begin" Stmt* "end";
        Stmt -> NAME ("=" NUM | "(" NUM ** "," ")");
    }
    assert!(parse("begin x = 1 f(2, 3) end").is_ok());
}

#[test]
fn left_recursion() {
    ll1::grammar! {
        token NUM = r"[0-9]+";

        Sum -> NUM ("+" NUM | "-" NUM)*;
    }
    assert!(parse("1 + 2 - 3").is_ok());
}

#[test]
fn operators() {
    ll1::grammar! {
        token NUM = r"[0-9]+";

        Expr -> #[left(1)] Expr "+" Expr
              | #[left(2)] Expr "*" Expr
              | #[prefix(3)] "-" Expr
              | NUM;
    }
    assert!(parse("1 + -2 * 3").is_ok());
}

#[test]
fn dangling_else() {
    ll1::grammar! {
        token NAME = r"[a-z]+";

        Stmt -> "if" NAME "then" Stmt (#[prefer] "else" Stmt)? | NAME;
    }
    assert!(parse("if a then if b then c else d").is_ok());
}

#[test]
fn trailing_separator() {
    ll1::grammar! {
        token NUM = r"[0-9]+";

        Array -> "[" NUM ++ ","? "]";
    }
    assert!(parse("[1, 2,]").is_ok());
}

#[test]
fn needs_tokens() {
    ll1::grammar! {
        token NAME = r"[a-z]+";

        Import -> "use" Path "." "*";
        #[lookahead(2)]
        Path -> NAME ("." NAME)*;
    }
    assert!(parse("use a.b.*").is_ok());
}

#[test]
fn two_empty() {
    ll1::grammar! {
        Item -> Modifiers "fn";
        Modifiers -> Visibility | "const";
        Visibility -> "pub"?;
    }
    assert!(parse("fn").is_ok());
}

#[test]
fn empty_loop() {
    ll1::grammar! {
        List -> "a"*;
    }
    assert!(parse("a a").is_ok());
}

#[test]
fn any_lookahead() {
    ll1::grammar! {
        #![general]
        Mirror -> "a" Mirror "a" | ;
    }
    assert!(parse("a a a a").is_ok());
    assert!(parse("a a a").is_err());
}

#[test]
#[expect(deprecated, reason = "the grammar is ambiguous, and the fix keeps it so")]
fn hidden_left_recursion() {
    ll1::grammar! {
        #![general]
        Call -> NonEmptyMarks Call "(" ")" | Call "(" ")" | "f";
        NonEmptyMarks -> "@"+;
    }
    assert!(parse("@ f () ()").is_ok());
}

#[test]
fn prefer_gives_up() {
    ll1::grammar! {
        #![general]
        Start -> Left "x" | Right "y";
        Left -> "(" Left ")" | "a";
        Right -> "(" Right ")" | "b";
    }
    assert!(parse("(a) x").is_ok());
    assert!(parse("(b) y").is_ok());
}

#[test]
#[deny(deprecated)]
fn dead_alternative() {
    ll1::grammar! {
        #![general]
        token NAME = r"[a-z]+";

        Stmt -> #[prefer] Expr ";" | Compound;
        Compound -> "while" Expr "{" "}" | "match" Expr "{" "}";
        Expr -> NAME | "match";
    }
    assert!(parse("match x { }").is_ok());
}

#[test]
#[deny(deprecated)]
fn ambiguous() {
    ll1::grammar! {
        token NAME = r"[a-z]+";

        #[lookahead(any)] Stmt -> #[prefer] Type NAME ";" | Product ";";
        Type -> NAME "*"*;
        Product -> NAME ++ "*";
    }
    assert!(parse("a * b * c;").is_ok());
}

#[test]
fn many_conflicts() {
    ll1::grammar! {
        #![rewrite]
        token NAME = r"[a-z]+";

        Stmt -> "get" Get | "set" Set | "drop" Drop | "show" Show | "new" Item | "old" Member | "with" Param;
        Get -> "all" ";" | Name "." Name;
        Set -> "all" Sum | Name "=" Sum;
        Drop -> "all" "!" | Name ("," Name)* ","?;
        Show -> "as" Name ";" | Name ";" | "(" Sum ")" | "(" ")";
        Item -> Marks "fn" | Marks "type";
        Member -> Marks "field" | Marks "method";
        Param -> Marks "self" | Marks Name;
        Marks -> "@"+;
        Sum -> Sum "+" Product | Product;
        Product -> Product "*" Atom | Atom;
        Atom -> Name | Name "(" ")" | "[" Name ("," Name)* ","? "]";
        Name -> NAME | "all" | "as";
    }
    assert!(parse("get all.x").is_ok());
}

#[test]
fn textbook_left_recursion() {
    ll1::grammar! { "
        E -> T E'
        E' -> + T E' | ε
        T -> ( E ) | id
    " }
    assert!(parse("id + id").is_ok());
}

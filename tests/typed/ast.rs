//! `#![ast]`. Each struct literal and each annotation here pins a generated type.

use ll1::{ErrorKind, Span};

mod language {
    ll1::grammar! {
        #![ast(derive(Eq, Hash, Clone))]
        token NAME = r"[a-z]+";
        token NUM: i64 = r"[0-9]+" => { text.parse()? };
        Program -> body:Stmt*;
        Stmt -> "let" NAME "=" value:Expr ";" => Let | "print" Expr ++ "," ";" => Print | If | ";" | error;
        If -> "if" Expr "then" Stmt (#[prefer] "else" otherwise:Stmt)?;
        pub Expr -> NUM => Number
            | "(" Expr ")" => Group
            | "[" inner:Expr "]" => { inner }
            | #[left(1)] left:Expr op:("+" | "-") right:Expr => Binary
            | #[right(2)] left:Expr op:"^" right:Expr => Binary
            | #[prefix(3)] "-" Expr => Negate;
    }
}

#[test]
fn rules_become_structs_and_enums() {
    use language::ast::{Expr, If, Program, Stmt};
    let number = |num, start| Expr::Number { num, span: Span::new(start, start + 1) };
    let power = Expr::Binary {
        left: Box::new(number(1, 9)),
        op: "^",
        right: Box::new(number(2, 12)),
        span: Span::new(9, 14),
    };
    let body = vec![
        Stmt::Let { name: "a", value: power, span: Span::new(1, 15) },
        Stmt::Print { expr: vec![number(3, 22), number(4, 25)], span: Span::new(16, 27) },
        Stmt::If(If {
            expr: number(5, 31),
            stmt: Box::new(Stmt::Semicolon { span: Span::new(38, 39) }),
            otherwise: None::<Box<Stmt>>,
            span: Span::new(28, 39),
        }),
    ];
    let program = language::parse(" let a = 1^[2]; print 3, 4; if 5 then ; ").unwrap();
    assert_eq!(program, Program { body, span: Span::new(1, 39) });
    assert_eq!(Vec::from_iter(program.body.iter().map(|stmt| stmt.span().start)), [1, 16, 28]);
    assert_eq!(std::collections::HashSet::from([program.clone(), program]).len(), 1);
}

#[test]
fn broken_input_is_a_variant() {
    let (program, errors) = language::parse_recovering("let = = 1; print 2;");
    let body = program.unwrap().body;
    assert_eq!(
        (&body[0], body.len(), errors.len()),
        (&language::ast::Stmt::Error { span: Span::new(0, 10) }, 2, 1)
    );
}

#[test]
fn the_deepest_value_fits_the_stack_and_a_deeper_one_is_refused() {
    for [start, link, end] in [["1", "+1", ""], ["1", "^1", ""], ["", "-", "1"]] {
        let chain = |links| ["print ", start, &link.repeat(links), end, ";"].concat();
        let (deepest, deeper, long) = (chain(2048), chain(2049), chain(100_000));
        let program = language::parse(&deepest).unwrap();
        assert!(program.clone() == program && format!("{program:?}").len() > 2048);
        for input in [deeper, long] {
            let error = language::parse(&input).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::TooDeep);
            assert_eq!(language::parse_recovering(&input).1, [error]);
        }
    }
    assert_eq!(language::parse(&"print 1 + 1;".repeat(10_000)).unwrap().body.len(), 10_000);
}

#[test]
fn a_large_enum_fits_the_stack_too() {
    macro_rules! wide {
        ($($word:literal $name:ident)*) => {
            ll1::grammar! {
                #![ast]
                token NAME = "[A-Z]";
                Expr -> "1" | "[" Expr* "]" => List $(| $word a:NAME b:NAME c:NAME d:NAME e:NAME Expr => $name)*;
            }
        };
    }
    wide!("a" A "b" B "c" C "d" D "e" E "f" F "g" G "h" H "i" I "j" J "k" K "l" L "m" M "n" N "o" O "p" P "q" Q);
    for input in ["a A B C D E ".repeat(2048) + "1", "[".repeat(2047) + "1" + &"]".repeat(2047)] {
        let value = parse(&input).unwrap();
        assert!(value.clone() == value && format!("{value:?}").len() > input.len());
    }
    assert_ne!(parse("a A B C D E 1"), parse("b A B C D E 1"));
    assert_ne!(parse("a A B C D E 1"), parse("a A B C D F 1"));
    assert_eq!(format!("{:?}", parse("[1]").unwrap()), "List { expr: [N1 { span: 1..2 }], span: 0..3 }");
}

#[test]
fn depth_counts_through_left_recursion_lists_and_typed_rules() {
    ll1::grammar! {
        #![ast]
        #![general]
        #![max_depth(3)]
        Path -> Path "." => Dot | "x" | Arguments => Call | error => Broken;
        Arguments: Vec<ast::Path> -> "(" Path ** "," ")";
    }
    for (input, is_admitted) in
        [("x...", true), ("x....", false), ("(x., x., x).", true), ("(x, x..).", false)]
    {
        let expected = (!is_admitted).then_some(ErrorKind::TooDeep);
        assert_eq!(parse(input).err().map(|error| error.kind()), expected, "{input}");
        assert_eq!(parse_recovering(input).1, Vec::from_iter(parse(input).err()), "{input}");
    }
}

#[test]
fn symbols_in_groups_and_separators_go_to_their_fields() {
    ll1::grammar! {
        #![ast]
        token NAME = r"[a-z]+";
        token NUM: u8 = r"[0-9]+" => { text.parse()? };
        token SPAN = "@";
        Start -> public:"pub"? NAME ("," NAME)* (":" NUM | "=" (r#type:NAME | "?" at @ NUM) | ";" SPAN)
            "[" term:NUM ++ (op:("+" | "-"))? "]" ("<" last:NUM | ">" last:NUM) path:(NAME ("." NAME)*);
    }
    let ast::Start { public, name, num, r#type, at, span_, term, op, last, path, .. } =
        parse("a, b = ? 7 [1 + 2 - 3 +] > 4 c.d").unwrap();
    assert_eq!((public, name, num, r#type, span_), (None, vec!["a", "b"], Some(7), None, None));
    assert_eq!((at, term, op), (Some(Span::new(9, 10)), vec![1, 2, 3], vec!["+", "-", "+"]));
    assert_eq!((last, path), (4, vec!["c", "d"]));
}

#[test]
fn a_labelled_group_of_different_types_has_a_type_of_its_own() {
    ll1::grammar! {
        #![ast]
        token NAME = r"[a-z]+";
        token NUM: u8 = r"[0-9]+" => { text.parse()? };
        Table -> "{" entries:(key:NAME "=" value:(NUM | Table | "-" NUM => Negative)) ** "," "}";
    }
    let table = parse("{ a = { b = -1 }, c = 2 }").unwrap();
    let [ast::TableEntries { key: "a", value: ast::TableEntriesValue::Table(inner), .. }, last] =
        &table.entries[..]
    else {
        panic!("{table:?}")
    };
    assert_eq!(inner.entries[0].value, ast::TableEntriesValue::Negative { num: 1, span: Span::new(12, 14) });
    assert_eq!((last.span.range(), last.value.span().range()), (18..23, 22..23));
}

#[test]
fn typed_rules_and_rules_with_parameters_mix_in() {
    #[derive(Clone, Debug, PartialEq)]
    struct Local(usize);

    ll1::grammar! {
        #![ast]
        context offset: usize;
        token WORD: String = r"[a-z]+" => { text.to_uppercase() };
        token TEXT: std::borrow::Cow<'input, str> = "'[a-z]*'" => { text.into() };
        Value -> String | Count | Parens<Value> | Maybe => Optional | List<Box> => Boxes | Mark;
        String -> WORD;
        Box -> TEXT;
        Count: Local -> all:"#"+ => { Local(offset + all.len()) };
        Maybe: Option<ast::Value<'input>> -> "<" Value? ">";
        Mark: () -> "!";
        Parens<X>: X -> "(" X ")";
        List<X> -> "[" X ** "," "]";
    }
    use ast::Value;
    fn shorten<'a>(value: Value<'static>) -> Value<'a> {
        value
    }
    let word = Value::String(ast::String { word: "A".to_owned(), span: Span::new(1, 2) });
    assert_eq!(
        shorten(parse("(a)", 0).unwrap()),
        Value::ParensValue(Box::new(word.clone()), Span::new(0, 3))
    );
    assert_eq!(
        parse("<a>", 0).unwrap(),
        Value::Optional { maybe: Box::new(Some(word)), span: Span::new(0, 3) }
    );
    assert_eq!(parse("##", 1).unwrap(), Value::Count(Local(3), Span::new(0, 2)));
    assert_eq!(parse("!", 0).unwrap(), Value::Mark { span: Span::new(0, 1) });
    let Value::Boxes { list: ast::ListBox { r#box, .. }, .. } = parse("['a']", 0).unwrap() else { panic!() };
    assert_eq!(r#box[0].text, "'a'");
}

#[test]
fn a_bare_name_in_a_type_is_an_import_or_a_namesake() {
    mod grammar {
        use ast::Expr;

        #[derive(Clone, Debug, PartialEq)]
        pub struct Number;

        ll1::grammar! {
            #![ast]
            Expr -> Number | Parens => Group;
            Parens: Expr -> "(" Expr ")";
            Number -> Digits;
            Digits: Number -> "1" => { Number };
        }
    }
    use grammar::ast::{Expr, Number};
    let number = Expr::Number(Number { digits: grammar::Number, span: Span::new(1, 2) });
    assert_eq!(grammar::parse("(1)"), Ok(Expr::Group { parens: Box::new(number), span: Span::new(0, 3) }));
}

#[test]
fn equal_groups_are_still_factored_out() {
    ll1::grammar! {
        #![ast]
        #![rewrite]
        token NAME = r"[a-z]+";
        token NUM = r"[0-9]+";
        Stmt -> (NAME | NUM)* "=" => Assign | (word:NAME | number:NUM)* "(" => Call;
    }
    let span = Span::new(0, 6);
    assert_eq!(parse("a 1 b=").unwrap(), ast::Stmt::Assign { name: vec!["a", "b"], num: vec!["1"], span });
    assert_eq!(parse("a 1 b(").unwrap(), ast::Stmt::Call { word: vec!["a", "b"], number: vec!["1"], span });
}

#[test]
fn it_takes_bytes_and_indentation() {
    mod bytes {
        ll1::grammar! {
            #![ast]
            #![bytes]
            #![partial]
            token LINE = r"[^\n]+";
            Record -> LINE b"\n";
        }
    }
    let record = bytes::ast::Record { line: b"\xFF", span: Span::new(0, 2) };
    assert_eq!(bytes::parse_partial(b"\xFF\nrest").unwrap(), (record, 2));

    ll1::grammar! {
        #![ast]
        #![indentation]
        token NAME = r"[a-z]+";
        Item -> NAME NEWLINE body:(INDENT Item+ DEDENT)?;
    }
    let ast::Item { name, body, span: _ } = parse("a\n b\n c\n").unwrap();
    assert_eq!((name, Vec::from_iter(body.iter().map(|item| item.name))), ("a", vec!["b", "c"]));
}

#[test]
fn it_takes_the_users_tokens_whatever_their_ranges() {
    #[derive(Debug)]
    enum Token {
        Plus,
        Number(u8),
    }

    ll1::grammar! {
        #![ast]
        #![max_depth(1)]
        lexer Token;
        token "+" = Token::Plus;
        token NUM: u8 = Token::Number(n);
        Sum -> NUM | #[left(1)] Sum "+" Sum => Add;
    }
    let tokens = |terms: u8| {
        let tokens = (0..terms).flat_map(|term| [Token::Plus, Token::Number(term)]).skip(1);
        tokens.map(|token| (Ok::<_, ()>(token), 0..0))
    };
    let (term, span) = (|num| ast::Sum::Num { num, span: Span::default() }, Span::default());
    assert_eq!(parse("", tokens(2)).unwrap(), ast::Sum::Add { sum: vec![term(0), term(1)], span });
    assert_eq!(parse("", tokens(3)).unwrap_err().kind(), ErrorKind::TooDeep);
}

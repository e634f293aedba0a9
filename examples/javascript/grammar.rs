//! ECMAScript 2022, after the grammar of its specification, with the additions of Annex B for web browsers. It has no
//! actions: the tree is the result.
//!
//! The parameters `I`, `Y`, `A` and `R` are the specification's \[In], \[Yield], \[Await] and \[Return]. Each is its
//! keyword where it is set, and `NO` where it is not. So `&Y` is the specification's \[+Yield], and `!Y` its \[~Yield].

ll1::grammar! {
    #![general]

    fragment BLANK = r"[\t\v\f\u{FEFF}\p{Zs}]";
    fragment LINE_END = r"[\n\r\u{2028}\u{2029}]";
    fragment IN_LINE = r"[^\n\r\u{2028}\u{2029}]";
    fragment COMMENT = r"/\*([^*]|\*+[^*/])*\*+/";
    fragment SHORT_COMMENT = r"/\*([^*\n\r\u{2028}\u{2029}]|\*+[^*/\n\r\u{2028}\u{2029}])*\*+/";
    fragment LONG_COMMENT = r"/\*([^*]|\*+[^*/])*\**(?&LINE_END)([^*]|\*+[^*/])*\*+/";

    skip r"(?&BLANK)+";
    skip r"(?&SHORT_COMMENT)";
    skip r"(//|<!--)(?&IN_LINE)*";
    // `-->` starts a comment only if a line has ended since the last token, so these two read on from a line end.
    skip r"(?x) ((?&BLANK)* (?&LINE_END))+ ((?&BLANK) | (?&COMMENT))* ((// | -->) (?&IN_LINE)*)?";
    skip r"(?x) (?&LONG_COMMENT) ((?&BLANK) | (?&COMMENT))* (--> (?&IN_LINE)*)?";

    fragment HEX = r"[0-9a-fA-F]";
    fragment CODE_POINT = r"\{0*(10|(?&HEX))?(?&HEX){1,4}\}";
    // Not a surrogate, and not ASCII that no name has.
    fragment ESCAPED_LETTER = r"(?x) \\u (?i: 00 (24 | [46][1-9a-f] | [57][0-9a] | 5f | [a-f](?&HEX))
        | (0[1-9a-f] | d[0-7] | [1-9a-cef](?&HEX)) (?&HEX){2} | (?&CODE_POINT))";
    fragment WORD = r"(?x) ([\p{ID_Start}$_] | (?&ESCAPED_LETTER))
        ([\p{ID_Continue}$\u{200C}\u{200D}] | (?&ESCAPED_LETTER) | \\u003[0-9])*";

    #[name = "a name"]
    #[soft("as", "async", "from", "get", "let", "meta", "of", "set", "static", "target")]
    token NAME = r"(?&WORD)";
    #[name = "a private name"]
    token PRIVATE_NAME = r"#(?&WORD)";
    // It is one token so that a test can keep it from the start of an expression statement.
    #[name = "`async function`"]
    #[not_before(r"[\p{ID_Continue}$\\]")]
    token ASYNC_FUNCTION = r"async((?&BLANK)|(?&SHORT_COMMENT))+function";

    fragment DIGITS = r"[0-9](_?[0-9])*";
    fragment INTEGER = r"0|[1-9](_?[0-9])*";
    #[name = "a number"]
    #[not_before(r"[\p{ID_Start}$_\\0-9]")]
    token NUMBER = r"(?xi)
          (((?&INTEGER) | 0[0-9]*[89][0-9]*) (\. (?&DIGITS)?)? | \. (?&DIGITS)) (e [+-]? (?&DIGITS))?
        | (0x (?&HEX)(_?(?&HEX))* | 0o [0-7](_?[0-7])* | 0b [01](_?[01])* | (?&INTEGER)) (?-i:n)?
        | 0[0-7]+";

    // These compete only where they can stand: `/` may divide, and any text may follow the `}` in a template.
    fragment ESCAPE = r"\\(x(?&HEX){2}|u(?&HEX){4}|u(?&CODE_POINT)|\r\n|[^xu])";
    #[name = "a string"]
    #[contextual]
    token STRING = r#""([^"\\\n\r]|(?&ESCAPE))*"|'([^'\\\n\r]|(?&ESCAPE))*'"#;

    fragment PATTERN_PART = r"\\(?&IN_LINE)|\[([^\]\\\n\r\u{2028}\u{2029}]|\\(?&IN_LINE))*\]";
    fragment PATTERN_START = r"[^*/\\\[\n\r\u{2028}\u{2029}]|(?&PATTERN_PART)";
    #[name = "a regular expression"]
    #[contextual]
    token REGEX = r"/(?&PATTERN_START)((?&PATTERN_START)|\*)*/[\p{ID_Continue}$]*";

    fragment TEXT = r"(?s)([^`\\$]|\$*\\.|\$+[^`\\${])*\$*";
    #[name = "a template"]
    #[contextual]
    token TEMPLATE = r"`(?&TEXT)`";
    #[name = "a template"]
    #[contextual]
    token TEMPLATE_HEAD = r"`(?&TEXT)\$\{";
    #[name = "the rest of the template"]
    #[contextual]
    token TEMPLATE_MIDDLE = r"(?&TEXT)\$\{";
    #[name = "the rest of the template"]
    #[contextual]
    token TEMPLATE_TAIL = r"(?&TEXT)`";

    #[not_before(r"[0-9]")]
    token "?.";
    // A hashbang, or a `-->` before the first line end.
    #[name = "a comment"]
    #[contextual]
    token FIRST_LINE = r"(#!|((?&BLANK)|(?&SHORT_COMMENT))*-->)(?&IN_LINE)*";
    // No rule matches this, so it can stand for a parameter that is not set.
    token NO = r"\x00";

    // Scripts and modules

    pub Script -> FIRST_LINE? Item<NO, NO, NO>*;
    pub Module -> FIRST_LINE? (Import | Export | Item<NO, "await", NO>)*;

    Import -> "import" (ImportClause "from")? STRING End;
    ImportClause -> Identifier<NO, "await"> ("," (NamespaceImport | NamedImports))? | NamespaceImport | NamedImports;
    NamespaceImport -> "*" "as" Identifier<NO, "await">;
    NamedImports -> "{" ImportSpecifier ** ","? "}";
    ImportSpecifier -> (ExportName "as")? Identifier<NO, "await">;

    Export -> "export" "*" ("as" ExportName)? "from" STRING End
            | "export" NamedExports ("from" STRING | !"from") End
            | "export" (VariableStatement<NO, "await"> | Declaration<NO, "await">)
            | "export" "default" DefaultExport;
    NamedExports -> "{" ExportSpecifier ** ","? "}";
    ExportSpecifier -> ExportName ("as" ExportName)?;
    ExportName -> IdentifierName | STRING;
    DefaultExport -> FunctionDeclaration<DefaultName>
                   | ClassDeclaration<DefaultName, NO, "await">
                   | !("function" | ASYNC_FUNCTION | "class") Assignment<"in", NO, "await"> End;
    DefaultName -> Identifier<NO, "await">?;

    // Statements

    // `let [a] = b` and `let` before a line break could be expressions; the declaration is written first.
    #[allow(ambiguous)]
    #[name = "a statement"]
    Item<Y, A, R> -> Declaration<Y, A> | Statement<Y, A, R>;
    Declaration<Y, A> -> FunctionDeclaration<Identifier<Y, A>>
                       | ClassDeclaration<Identifier<Y, A>, Y, A>
                       | ("let" | "const") Variable<"in", Y, A> ++ "," End;

    #[name = "a statement"]
    Statement<Y, A, R> -> Block<Y, A, R>
        | VariableStatement<Y, A>
        | ";"
        | !("{" | "function" | ASYNC_FUNCTION | "class") Expression<"in", Y, A> End
        | "if" "(" Expression<"in", Y, A> ")" Clause<Y, A, R> ("else" Clause<Y, A, R> | !"else")
        | "do" Statement<Y, A, R> "while" "(" Expression<"in", Y, A> ")" (";" | !";")
        | "while" "(" Expression<"in", Y, A> ")" Statement<Y, A, R>
        | "for" ("(" (ForOf<Y, A> | ForSteps<Y, A> | ForIn<Y, A>) | &A "await" "(" ForOf<Y, A>) ")" Statement<Y, A, R>
        | "switch" "(" Expression<"in", Y, A> ")" "{" Case<Y, A, R>* (Default<Y, A, R> Case<Y, A, R>*)? "}"
        | ("continue" | "break") (!LINE_BREAK LastIdentifier<Y, A>)? End
        | &R "return" (!LINE_BREAK Expression<"in", Y, A>)? End
        | "with" "(" Expression<"in", Y, A> ")" Statement<Y, A, R>
        | Identifier<Y, A> ":" Clause<Y, A, R>
        | "throw" !LINE_BREAK Expression<"in", Y, A> End
        | "try" Block<Y, A, R> (Catch<Y, A, R> Finally<Y, A, R>? | Finally<Y, A, R>)
        | "debugger" End;
    // A semicolon is inserted only before a token that cannot go on, so expressions end with tests for those that can.
    End -> ";" | LINE_BREAK !";" | !LINE_BREAK &"}";

    Block<Y, A, R> -> "{" Item<Y, A, R>* "}";
    Clause<Y, A, R> -> Statement<Y, A, R> | "function" Identifier<Y, A> Parameters<NO, NO> "{" Body<NO, NO> "}";
    Case<Y, A, R> -> "case" Expression<"in", Y, A> ":" Item<Y, A, R>*;
    Default<Y, A, R> -> "default" ":" Item<Y, A, R>*;
    Catch<Y, A, R> -> "catch" ("(" Binding<Y, A> ")")? Block<Y, A, R>;
    Finally<Y, A, R> -> "finally" Block<Y, A, R>;

    // Here too, `let [` starts a declaration.
    #[allow(ambiguous)]
    ForSteps<Y, A> -> (("var" | "let" | "const") Variable<NO, Y, A> ++ "," | Expression<NO, Y, A>)?
                      ";" Expression<"in", Y, A>? ";" Expression<"in", Y, A>?;
    #[allow(ambiguous)]
    ForIn<Y, A> -> (ForBinding<Y, A> | Destination<Y, A> | "var" Identifier<Y, A> "=" Assignment<NO, Y, A>)
                   "in" Expression<"in", Y, A>;
    ForOf<Y, A> -> (ForBinding<Y, A> | !"let" Destination<Y, A>) "of" Assignment<"in", Y, A>;
    ForBinding<Y, A> -> ("var" | "let" | "const") Binding<Y, A>;

    // Bindings and patterns

    VariableStatement<Y, A> -> "var" Variable<"in", Y, A> ++ "," End;
    Variable<I, Y, A> -> LastIdentifier<Y, A> ("=" Assignment<I, Y, A>)?
                       | Pattern<Binding<Y, A>, Y, A> "=" Assignment<I, Y, A>;
    Binding<Y, A> -> Identifier<Y, A> | Pattern<Binding<Y, A>, Y, A>;
    Destination<Y, A> -> Target<Y, A> | GroupedTarget<Y, A> | Pattern<Destination<Y, A>, Y, A>;

    Pattern<Leaf, Y, A> -> "[" ("," | Element<Leaf, Y, A> ("," | &"]"))* ("..." Leaf)? "]"
                         | "{" (PatternProperty<Leaf, Y, A> ("," | &"}"))* ("..." !("[" | "{") Leaf)? "}";
    PatternProperty<Leaf, Y, A> -> Identifier<Y, A> ("=" Assignment<"in", Y, A>)?
                                 | PropertyName<Y, A> ":" Element<Leaf, Y, A>;
    Element<Leaf, Y, A> -> Leaf ("=" Assignment<"in", Y, A>)?;

    // Functions and classes

    // Each kind has its own braces, since a `/` divides only after those of an expression.
    FunctionDeclaration<Name> -> "function" Name Parameters<NO, NO> "{" Body<NO, NO> "}"
        | "function" "*" Name Parameters<"yield", NO> "{" Body<"yield", NO> "}"
        | ASYNC_FUNCTION Name Parameters<NO, "await"> "{" Body<NO, "await"> "}"
        | ASYNC_FUNCTION "*" Name Parameters<"yield", "await"> "{" Body<"yield", "await"> "}";
    FunctionExpression -> "function" Identifier<NO, NO>? Function<NO, NO>
        | "function" "*" Identifier<"yield", NO>? Function<"yield", NO>
        | ASYNC_FUNCTION Identifier<NO, "await">? Function<NO, "await">
        | ASYNC_FUNCTION "*" Identifier<"yield", "await">? Function<"yield", "await">;
    Function<Y, A> -> Parameters<Y, A> "{" Body<Y, A> "}";
    Parameters<Y, A> -> "(" (Element<Binding<Y, A>, Y, A> ("," | &")"))* ("..." Binding<Y, A>)? ")";
    Body<Y, A> -> Item<Y, A, "return">*;

    Arrow<I, Y, A> -> (Identifier<Y, A> | Parameters<Y, A>) !LINE_BREAK "=>" ArrowBody<I, NO>
        | "async" !LINE_BREAK (Identifier<Y, "await"> | Parameters<NO, "await">)
          !LINE_BREAK "=>" ArrowBody<I, "await">;
    ArrowBody<I, A> -> "{" Body<NO, A> "}" | !"{" Assignment<I, NO, A>;

    Method<Name> -> Name Function<NO, NO>
        | "*" Name Function<"yield", NO>
        | ("async" !LINE_BREAK Name | ASYNC_FUNCTION) Function<NO, "await">
        | "async" !LINE_BREAK "*" Name Function<"yield", "await">
        | "get" Name "(" ")" "{" Body<NO, NO> "}"
        | "set" Name "(" Element<Binding<NO, NO>, NO, NO> ","? ")" "{" Body<NO, NO> "}";

    ClassDeclaration<Name, Y, A> -> "class" Name Heritage<Y, A>? "{" ClassElement<Y, A>* "}";
    ClassExpression<Y, A> -> "class" Identifier<Y, A>? Heritage<Y, A>? "{" ClassElement<Y, A>* "}";
    Heritage<Y, A> -> "extends" Operand<Y, A> OptionalLink<Y, A>*;
    ClassElement<Y, A> -> "static"? (Method<ElementName<Y, A>> | Field<Y, A>) | "static" Block<NO, "await", NO> | ";";
    Field<Y, A> -> ElementName<Y, A> ("=" Assignment<"in", NO, NO>)? End;
    ElementName<Y, A> -> PropertyName<Y, A> | PRIVATE_NAME;

    // Expressions

    #[name = "an expression"]
    Expression<I, Y, A> -> Assignment<I, Y, A> ++ ",";
    #[name = "an expression"]
    Assignment<I, Y, A> -> Operation<I, Y, A>
        | Arrow<I, Y, A>
        | Pattern<Destination<Y, A>, Y, A> "=" Assignment<I, Y, A>
        | GroupedTarget<Y, A> AssignmentOperator Assignment<I, Y, A>
        | &Y "yield" (!LINE_BREAK "*"? Assignment<I, Y, A>)?;
    // Only its end tells a target from an operand. Under `#[lookahead(1)]` they are factored, so nothing is read twice.
    #[lookahead(1)]
    Operation<I, Y, A> -> Target<Y, A> AssignmentOperator Assignment<I, Y, A>
        | (Logical<I, Y, A> | Coalesce<I, Y, A>) !("+" | "-" | "*" | "instanceof" | I)
          ("?" Assignment<"in", Y, A> ":" Assignment<I, Y, A>)?;
    AssignmentOperator -> "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "**=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|="
                        | "&&=" | "||=" | "??=";
    Target<Y, A> -> Identifier<Y, A> | Member<Y, A>;
    GroupedTarget<Y, A> -> "(" (Target<Y, A> | GroupedTarget<Y, A>) ")";

    Coalesce<I, Y, A> -> Binary<I, Y, A> ("??" Binary<I, Y, A>)+;
    Logical<I, Y, A> -> Binary<I, Y, A>
        | #[left(1)] Logical<I, Y, A> "||" Logical<I, Y, A>
        | #[left(2)] Logical<I, Y, A> "&&" Logical<I, Y, A>;
    #[name = "an expression"]
    Binary<I, Y, A> -> Unary<Y, A>
        | #[left(1)]   Binary<I, Y, A> "|" Binary<I, Y, A>
        | #[left(2)]   Binary<I, Y, A> "^" Binary<I, Y, A>
        | #[left(3)]   Binary<I, Y, A> "&" Binary<I, Y, A>
        | #[left(4)]   Binary<I, Y, A> ("==" | "!=" | "===" | "!==") Binary<I, Y, A>
        | #[left(5)]   Binary<I, Y, A> ("<" | ">" | "<=" | ">=" | "instanceof" | &I "in") Binary<I, Y, A>
        | #[prefix(6)] PRIVATE_NAME &I "in" Binary<I, Y, A>
        | #[left(7)]   Binary<I, Y, A> ("<<" | ">>" | ">>>") Binary<I, Y, A>
        | #[left(8)]   Binary<I, Y, A> ("+" | "-") Binary<I, Y, A>
        | #[left(9)]   Binary<I, Y, A> ("*" | "/" | "%") Binary<I, Y, A>
        | #[right(10)] Binary<I, Y, A> "**" Binary<I, Y, A>;
    #[lookahead(1)]
    #[name = "an expression"]
    Unary<Y, A> -> (Operand<Y, A> | OptionalChain<Y, A>) !("(" | "[" | TEMPLATE | TEMPLATE_HEAD | REGEX)
        | (Target<Y, A> | Group<Y, A>) !LINE_BREAK ("++" | "--") !REGEX
        | ("++" | "--") (Target<Y, A> | Group<Y, A>) !("(" | "[" | TEMPLATE | TEMPLATE_HEAD | REGEX)
        | ("delete" | "void" | "typeof" | "+" | "-" | "~" | "!" | &A "await") Unary<Y, A> !"**";

    Operand<Y, A> -> Identifier<Y, A> | Group<Y, A> | Primary<Y, A>
        | Member<Y, A> | Call<Y, A> | Operand<Y, A> Template<Y, A>;
    Member<Y, A> -> (Operand<Y, A> | "super") Selector<Y, A>;
    Call<Y, A> -> (Operand<Y, A> | "super") Arguments<Y, A> | "import" "(" Assignment<"in", Y, A> ")";
    Selector<Y, A> -> "." (IdentifierName | PRIVATE_NAME) | "[" Expression<"in", Y, A> "]";
    OptionalChain<Y, A> -> Operand<Y, A> OptionalLink<Y, A>+;
    OptionalLink<Y, A> -> "?." (IdentifierName | PRIVATE_NAME | "[" Expression<"in", Y, A> "]" | Arguments<Y, A>)
                          (Selector<Y, A> | Arguments<Y, A>)*;
    New<Y, A> -> "new" Constructor<Y, A> (Arguments<Y, A> | !("(" | "[" | "." | "?." | TEMPLATE | TEMPLATE_HEAD));
    Constructor<Y, A> -> Identifier<Y, A> | Group<Y, A> | Primary<Y, A>
        | (Constructor<Y, A> | "super") Selector<Y, A> | Constructor<Y, A> Template<Y, A>;
    Arguments<Y, A> -> "(" ("..."? Assignment<"in", Y, A>) ** ","? ")";

    Group<Y, A> -> "(" Expression<"in", Y, A> ")";
    Primary<Y, A> -> "this" | "null" | "true" | "false" | NUMBER | STRING | REGEX
        | Array<Y, A> | Object<Y, A> | Template<Y, A> | FunctionExpression | ClassExpression<Y, A> | New<Y, A>
        | "new" "." "target" | "import" "." "meta";
    Array<Y, A> -> "[" (("..."? Assignment<"in", Y, A>)?) ++ "," "]";
    Object<Y, A> -> "{" Property<Y, A> ** ","? "}";
    Property<Y, A> -> Identifier<Y, A> | (PropertyName<Y, A> ":" | "...") Assignment<"in", Y, A>
        | Method<PropertyName<Y, A>>;
    PropertyName<Y, A> -> IdentifierName | STRING | NUMBER | "[" Assignment<"in", Y, A> "]";
    Template<Y, A> -> TEMPLATE | TEMPLATE_HEAD (Expression<"in", Y, A> "}") ++ TEMPLATE_MIDDLE TEMPLATE_TAIL;

    #[name = "a name"]
    Identifier<Y, A> -> NAME | !Y "yield" | !A "await";
    // A name that may end a statement. No `/` divides it, so a regular expression may start the next line.
    #[name = "a name"]
    LastIdentifier<Y, A> -> NAME | !Y "yield" | !A "await";
    #[name = "a name"]
    IdentifierName -> NAME | "await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger"
        | "default" | "delete" | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for"
        | "function" | "if" | "import" | "in" | "instanceof" | "new" | "null" | "return" | "super" | "switch" | "this"
        | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while" | "with" | "yield";
}

//! C17 after preprocessing, with GNU's extensions. Once the lexer knows the typedef names, two tokens decide everything.
//!
//! The scopes follow Jourdan and Pottier, "A simple, possibly correct LR parser for C11" (2017).

use super::scopes::Scopes;

ll1::grammar! {
    state scopes: Scopes<'input>;

    skip r"[ \t\r\n\f\v]+";
    skip r"//[^\n]*";
    skip r"(?s)/\*.*?\*/";
    // The line markers and pragmas that the preprocessor leaves.
    skip r"#[^\n]*";

    #[name = "a name"]
    token NAME = r"([A-Za-z_$]|[^\x00-\x7F]|\\[uU][0-9a-fA-F]{4})([A-Za-z0-9_$]|[^\x00-\x7F]|\\[uU][0-9a-fA-F]{4})*";
    #[name = "the name of a type"]
    token TYPE = r"(?&NAME)" if { scopes.is_type(text) };
    #[name = "a number"]
    token NUMBER = r"\.?[0-9]([0-9A-Za-z_.]|[eEpP][+-])*";
    #[name = "a character"]
    token CHARACTER = r"(u8|[LuU])?'([^'\\\n]|\\.)+'";
    #[name = "a string"]
    token STRING = r#"(u8|[LuU])?"([^"\\\n]|\\.)*""#;
    /// Before a parenthesis, `_Atomic` names a type. Elsewhere it is a qualifier.
    #[name = "`_Atomic(`"]
    token ATOMIC = r"_Atomic\s*\(";

    Unit -> External*;
    #[name = "a declaration"]
    External -> "__extension__"* (Definition | StaticAssert | Asm ";") | ";";

    // ---- Declarations

    /// A declaration or a function at the top of a file, where old C needs no specifier.
    Definition -> (Specifiers (Defined | ";" do { scopes.set_typedef(false) }) | !TYPE !"__attribute__" Defined);
    Defined -> Declared (InitDeclaratorRest ("," Attribute* InitDeclarator)* ";" do { scopes.set_typedef(false) } | Body);
    Body -> !"__attribute__" do { scopes.open_body() } Declaration* "{" Item* "}" do { scopes.close_body() };

    Declaration -> Specifiers (InitDeclarator ("," Attribute* InitDeclarator)*)? ";" do { scopes.set_typedef(false) };
    InitDeclarator -> Declared InitDeclaratorRest;
    InitDeclaratorRest -> Asm? Attribute* ("=" Initializer)?;
    Declared -> Declarator<DeclaredName> do { scopes.declare() };
    DeclaredName -> Name do { scopes.set_name(text) };
    #[name = "a name"]
    Name -> NAME | TYPE;
    StaticAssert -> "_Static_assert" "(" Expr ("," STRING+)? ")" ";";

    /// A typedef name is a specifier only where no other names a type, so `T T;` and `unsigned T;` declare `T`.
    Specifiers -> (#[prefer] Modifier)+ (#[prefer] Type)? | Type;
    Type -> TYPE (#[prefer] Modifier)* | BasicType (BasicType | #[prefer] Modifier)*;
    Modifier -> "typedef" do { scopes.set_typedef(true) } | "extern" | "static" | "auto" | "register" | "_Thread_local"
        | "__thread" | "inline" | "__inline" | "__inline__" | "_Noreturn" | "_Alignas" TypeOrExpr | Qualifier;
    Qualifier -> "const" | "__const" | "__const__" | "restrict" | "__restrict" | "__restrict__" | "volatile" | "__volatile"
        | "__volatile__" | "_Atomic" | Attribute;
    BasicType -> "void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "__signed" | "__signed__"
        | "unsigned" | "_Bool" | "_Complex" | "__complex__" | "__int128" | "__auto_type" | "__float80" | "__float128"
        | "_Float16" | "_Float32" | "_Float64" | "_Float128" | "_Float32x" | "_Float64x"
        | "_Decimal32" | "_Decimal64" | "_Decimal128"
        | ATOMIC TypeName ")" | ("typeof" | "__typeof" | "__typeof__") TypeOrExpr | Struct | Enum;
    TypeOrExpr -> "(" (TypeName | Exprs) ")";

    Struct -> ("struct" | "union") Attribute* (Name Members? | Members);
    Members -> "{" ("__extension__"* (Member | StaticAssert) | ";")* "}";
    Member -> Specifiers MemberDeclarator ** "," ";";
    MemberDeclarator -> (Declarator<Name> (":" Expr)? | ":" Expr) Attribute*;
    Enum -> "enum" Attribute* (Name Enumerators? | Enumerators);
    Enumerators -> "{" (Enumerator do { scopes.declare_constant(text) }) ++ ","? "}";
    Enumerator -> Name Attribute* ("=" Expr)?;

    Declarator<N> -> Pointer* (N | "(" Attribute* Declarator<N> ")") Suffix*;
    Pointer -> "*" (#[prefer] Qualifier)*;
    Suffix -> Array | "(" Parameters ")";
    #[lookahead(2)]
    Array -> "[" (Qualifier | "static")* (Expr | "*")? "]";
    Parameters -> do { scopes.open() } (Parameter MoreParameters? | NAME ++ ",")? do { scopes.close_parameters() };
    #[lookahead(2)]
    MoreParameters -> ("," Parameter)+ ("," "...")? | "," "...";
    Parameter -> Specifiers do { scopes.set_name("") } Loose<DeclaredName>? do { scopes.declare() } Attribute*;
    TypeName -> Specifiers Abstract?;

    /// A declarator that may lack its name. In parentheses, a typedef name starts parameters: `int (T)` is a function.
    Loose<N> -> Pointer+ LooseCore<N>? | LooseCore<N>;
    LooseCore<N> -> (N | Array | "(" (#[prefer] Attribute)* (!NAME Parameters | !TYPE Loose<N>) ")") Suffix*;
    Abstract -> Pointer+ AbstractCore? | AbstractCore;
    AbstractCore -> (Array | "(" (#[prefer] Attribute)* (Parameters | Abstract) ")") Suffix*;

    Initializer -> Expr | Braces;
    Braces -> "{" Element ** ","? "}";
    #[lookahead(2)]
    Element -> Initializer | Designator+ "="? Initializer | Name ":" Initializer;
    Designator -> "[" Expr ("..." Expr)? "]" | "." Name;

    Attribute -> "__attribute__" "(" "(" (AttributeItem?) ++ "," ")" ")";
    AttributeItem -> (Name | "const" | "__const" | "__const__" | "volatile") ("(" (TYPE | Expr) ** "," ")")?;
    Asm -> ("asm" | "__asm" | "__asm__") AsmQualifier* "(" STRING+ (":" AsmOperand ** ",")* ")";
    AsmQualifier -> "volatile" | "__volatile" | "__volatile__" | "inline" | "__inline" | "__inline__" | "goto";
    AsmOperand -> ("[" Name "]")? STRING+ ("(" Exprs ")")? | Name;

    // ---- Statements

    Block -> "{" do { scopes.open() } Item* "}" do { scopes.close() };
    #[name = "a statement"]
    #[lookahead(2)]
    Item -> Label | !"__extension__" Statement | Declaration | StaticAssert | "__extension__" Item
        | "__label__" Name ++ "," ";";
    Label -> (Name | "case" Expr ("..." Expr)? | "default") ":";

    /// Each statement that has a condition is a scope, and so is each statement in it: an `enum` may stand in either.
    #[name = "a statement"]
    Statement -> Block | Exprs? ";" | Asm ";"
        | "if" do { scopes.open_statement() } "(" Exprs ")" Inner (#[prefer] "else" Inner)? do { scopes.close_statement() }
        | ("switch" | "while") do { scopes.open_statement() } "(" Exprs ")" Inner do { scopes.close_statement() }
        | "do" do { scopes.open_statement() } Inner "while" "(" Exprs ")" ";" do { scopes.close_statement() }
        | "for" do { scopes.open() } "(" (Declaration | Exprs? ";") Exprs? ";" Exprs? ")" Inner do { scopes.close() }
        | "goto" (Name | "*" Exprs) ";" | "continue" ";" | "break" ";" | "return" Exprs? ";";
    #[name = "a statement"]
    #[lookahead(2)]
    Inner -> Block | Label Inner | Attribute+ ";"
        | !"{" do { scopes.open_statement() } Statement do { scopes.close_statement() };

    // ---- Expressions

    Exprs -> Expr ++ ",";
    #[name = "an expression"]
    #[lookahead(2)]
    Expr -> Term | Cast
        | #[right(1)] Expr ("=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=") Expr
        | #[right(2)] Expr "?" Exprs? ":" Expr
        | #[left(3)] Expr "||" Expr
        | #[left(4)] Expr "&&" Expr
        | #[left(5)] Expr "|" Expr
        | #[left(6)] Expr "^" Expr
        | #[left(7)] Expr "&" Expr
        | #[left(8)] Expr ("==" | "!=") Expr
        | #[left(9)] Expr ("<" | ">" | "<=" | ">=") Expr
        | #[left(10)] Expr ("<<" | ">>") Expr
        | #[left(11)] Expr ("+" | "-") Expr
        | #[left(12)] Expr ("*" | "/" | "%") Expr;
    #[name = "an expression"]
    #[lookahead(2)]
    Operand -> Term | Cast;
    Cast -> "(" TypeName ")" (Operand | Braces Postfix*);
    Term -> (NAME | NUMBER | CHARACTER | STRING+ | "(" (Exprs | Block) ")" | Builtin) Postfix*
        | ("++" | "--" | "&" | "*" | "+" | "-" | "~" | "!" | "__extension__" | "__real__" | "__imag__") Operand
        | "&&" Name
        | ("sizeof" | "_Alignof" | "__alignof" | "__alignof__") Measured;
    #[lookahead(2)]
    Measured -> Term | "(" TypeName ")" (Braces Postfix*)?;
    Postfix -> "[" Exprs "]" | "(" Expr ** "," ")" | ("." | "->") Name | "++" | "--";
    Builtin -> "_Generic" "(" Expr ("," (TypeName | "default") ":" Expr)+ ")"
        | ("__builtin_va_arg" | "__builtin_convertvector") "(" Expr "," TypeName ")"
        | "__builtin_offsetof" "(" TypeName "," Name Designator* ")"
        | "__builtin_types_compatible_p" "(" TypeName "," TypeName ")";
}

//! Java 17, after the grammar of the Java Language Specification. It has no actions: `parse_tree` gives the tree.

ll1::grammar! {
    #![rewrite]
    #![lookahead(any)]
    #![views]

    fragment UNICODE_ESCAPE = r"\\u+[0-9a-fA-F]{4}";
    fragment LETTER = r"[\p{L}\p{Nl}\p{Sc}\p{Pc}]|(?&UNICODE_ESCAPE)";
    fragment DIGITS = r"[0-9]([0-9_]*[0-9])?";
    fragment HEX_DIGITS = r"[0-9a-fA-F]([0-9a-fA-F_]*[0-9a-fA-F])?";
    fragment EXPONENT = r"[+-]?(?&DIGITS)";
    fragment BACKSLASH = r"\\|\\u+005[cC]";
    fragment ESCAPE = r#"(?&BACKSLASH)([bstnfr"']|(?&BACKSLASH)|[0-3]?[0-7]{1,2})|(?&UNICODE_ESCAPE)"#;

    skip r"[ \t\f\r\n]+";
    skip r"//[^\r\n]*";
    skip r"(?s)/\*.*?\*/";
    skip r"\x1A\z";

    #[name = "a name"]
    #[soft("exports", "module", "open", "opens", "permits", "provides", "record", "requires", "sealed", "to",
           "transitive", "uses", "with", "yield")]
    token NAME = r"(?&LETTER)((?&LETTER)|[\p{Nd}\p{Mn}\p{Mc}\p{Cf}])*";
    #[name = "an integer"]
    token INTEGER = r"(0|[1-9]([0-9_]*[0-9])?|0[0-7_]*[0-7]|0[xX](?&HEX_DIGITS)|0[bB][01]([01_]*[01])?)[lL]?";
    #[name = "a floating-point number"]
    token FLOAT = r"(?x)
          ((?&DIGITS) \. (?&DIGITS)? | \. (?&DIGITS)) ([eE](?&EXPONENT))? [fFdD]?
        | (?&DIGITS) ([eE](?&EXPONENT) [fFdD]? | [fFdD])
        | 0[xX] ((?&HEX_DIGITS) \.? | (?&HEX_DIGITS)? \. (?&HEX_DIGITS)) [pP](?&EXPONENT) [fFdD]?";
    #[name = "a character"]
    token CHARACTER = r"'([^'\\\r\n]|(?&ESCAPE))'";
    #[name = "a string"]
    token STRING = r#""([^"\\\r\n]|(?&ESCAPE))*""#;
    #[name = "a text block"]
    token TEXT_BLOCK = r#""""[ \t\f]*[\r\n]("{0,2}([^"\\]|(?&ESCAPE)|\\[\r\n]))*""""#;

    // Anywhere else it is a subtraction.
    #[contextual]
    #[not_before(r"[\w$]")]
    token "non-sealed";

    #[allow(unused)] token "const";
    #[allow(unused)] token "goto";
    #[allow(unused)] token "_";

    // Packages and modules

    CompilationUnit -> PackageDeclaration? (ImportDeclaration | ";")* (ModuleDeclaration | TypeDeclaration (TypeDeclaration | ";")*)?;
    PackageDeclaration -> Annotation* "package" QualifiedName ";";
    ImportDeclaration -> "import" "static"? QualifiedName ("." "*")? ";";
    QualifiedName -> NAME ++ ".";

    ModuleDeclaration -> Annotation* "open"? "module" QualifiedName "{" ModuleDirective* "}";
    ModuleDirective -> "requires" ("transitive" | "static")* QualifiedName ";"
                     | ("exports" | "opens") QualifiedName ("to" QualifiedName ++ ",")? ";"
                     | "uses" QualifiedName ";"
                     | "provides" QualifiedName "with" QualifiedName ++ "," ";";

    // Classes and interfaces

    TypeDeclaration -> ClassDeclaration | InterfaceDeclaration | EnumDeclaration | RecordDeclaration
                     | AnnotationDeclaration;
    ClassDeclaration -> Modifier* "class" NAME TypeParameters? ("extends" AnnotatedType)? Implements? Permits? ClassBody;
    InterfaceDeclaration -> Modifier* "interface" NAME TypeParameters? ("extends" AnnotatedType ++ ",")? Permits? ClassBody;
    EnumDeclaration -> Modifier* "enum" NAME Implements? EnumBody;
    RecordDeclaration -> Modifier* "record" NAME TypeParameters? Parameters Implements? RecordBody;
    AnnotationDeclaration -> Modifier* "@" "interface" NAME ClassBody;
    Implements -> "implements" AnnotatedType ++ ",";
    Permits -> "permits" QualifiedName ++ ",";

    Modifier -> Annotation | "public" | "protected" | "private" | "abstract" | "static" | "final" | "sealed"
              | "non-sealed" | "strictfp" | "transient" | "volatile" | "synchronized" | "native" | "default";
    VariableModifier -> Annotation | "final";

    ClassBody -> "{" Member* "}";
    RecordBody -> "{" (Member | CompactConstructor)* "}";
    EnumBody -> "{" (EnumConstant ++ ","? | ","?) (";" Member*)? "}";
    EnumConstant -> Annotation* NAME Arguments? ClassBody?;

    // `record R() {}` could be a method that returns a `record`; the keyword wins.
    #[allow(ambiguous)]
    #[name = "a member"]
    Member -> FieldDeclaration | MethodDeclaration | ConstructorDeclaration | TypeDeclaration | Initializer | ";";
    FieldDeclaration -> Modifier* Type VariableDeclarator ++ "," ";";
    MethodDeclaration -> Modifier* (TypeParameters Annotation*)? (Type | "void") NAME Parameters Dimension* Throws?
                         (Block | ("default" ElementValue)? ";");
    ConstructorDeclaration -> Modifier* TypeParameters? NAME Parameters Throws? ConstructorBody;
    CompactConstructor -> Modifier* NAME ConstructorBody;
    Initializer -> "static"? Block;
    Throws -> "throws" AnnotatedType ++ ",";

    ConstructorBody -> "{" ConstructorCall? BlockStatement* "}";
    ConstructorCall -> (TypeArguments? ("this" | "super") | Primary "." TypeArguments? "super") Arguments ";";

    Parameters -> "(" Parameter ** "," ")";
    Parameter -> VariableModifier* Type ((Annotation* dots:"...")? NAME Dimension* | (NAME ".")? "this");
    VariableDeclarator -> NAME Dimension* ("=" VariableInitializer)?;
    VariableInitializer -> Expression | ArrayInitializer;
    ArrayInitializer -> "{" (VariableInitializer ++ ","? | ","?) "}";

    // `@A(x = 1)` could hold an assignment; the alternative written first wins.
    #[allow(ambiguous)]
    Annotation -> "@" QualifiedName ("(" (ElementValuePair ** "," | ElementValue) ")")?;
    ElementValuePair -> NAME "=" ElementValue;
    ElementValue -> Expression | Annotation | "{" (ElementValue ++ ","? | ","?) "}";

    // Types

    #[name = "a type"]
    Type -> (PrimitiveType | ClassType) Dimension*;
    AnnotatedType -> Annotation* Type;
    PrimitiveType -> "boolean" | "byte" | "short" | "int" | "long" | "char" | "float" | "double";
    // `x instanceof A < B > c` could be two comparisons; going on wins.
    #[allow(ambiguous)]
    ClassType -> NAME TypeArguments? ("." Annotation* NAME TypeArguments?)*;
    Dimension -> Annotation* "[" "]";
    TypeArguments -> "<" TypeArgument ++ "," ">";
    TypeArgument -> Annotation* (Type | "?" (("extends" | "super") AnnotatedType)?);
    TypeParameters -> "<" TypeParameter ++ "," ">";
    TypeParameter -> Annotation* NAME ("extends" AnnotatedType ++ "&")?;

    // Statements

    Block -> "{" BlockStatement* "}";
    // `yield x;` could declare a variable; the keyword wins.
    #[allow(ambiguous)]
    #[name = "a statement"]
    BlockStatement -> LocalVariableDeclaration ";" | Statement | TypeDeclaration;
    LocalVariableDeclaration -> VariableModifier* Type VariableDeclarator ++ ",";

    #[allow(ambiguous)]
    #[name = "a statement"]
    Statement -> Block
               | ";"
               | StatementExpression ";"
               | NAME ":" Statement
               | "if" "(" Expression ")" Statement (#[prefer] "else" Statement)?
               | "while" "(" Expression ")" Statement
               | "do" Statement "while" "(" Expression ")" ";"
               | "for" "(" ForHeader ")" Statement
               | Switch
               | "try" (Block (Catch+ Finally? | Finally) | Resources Block Catch* Finally?)
               | "synchronized" "(" Expression ")" Block
               | "assert" Expression (":" Expression)? ";"
               | ("break" | "continue") NAME? ";"
               | "return" Expression? ";"
               | "throw" Expression ";"
               | "yield" Expression ";";
    StatementExpression -> Primary (AssignmentOperator Expression | ("++" | "--")+)
                         | ("++" | "--") (Unary | Signed)
                         | MethodCall
                         | InstanceCreation;

    ForHeader -> (LocalVariableDeclaration | StatementExpression ** ",") ";" Expression? ";" StatementExpression ** ","
               | VariableModifier* Type NAME Dimension* ":" Expression;

    Switch -> "switch" "(" Expression ")" "{" (SwitchRule+ | SwitchGroup*) "}";
    // In `case A -> x -> y;` the label could be a lambda; a name is written first.
    #[allow(ambiguous)]
    SwitchRule -> SwitchLabel "->" (Expression ";" | Block | "throw" Expression ";");
    SwitchGroup -> SwitchLabel ":" BlockStatement*;
    SwitchLabel -> "case" Expression ++ "," | "default";

    Resources -> "(" Resource ++ ";"? ")";
    Resource -> VariableModifier* Type NAME "=" Expression | Primary;
    Catch -> "catch" "(" VariableModifier* Type ("|" AnnotatedType)* NAME ")" Block;
    Finally -> "finally" Block;

    // Expressions

    #[name = "an expression"]
    Expression -> Unary
                | Signed
                | Cast* LambdaParameters "->" Block
                | #[prefix(1)]  Cast* LambdaParameters "->" Expression
                | #[right(1)]   Expression AssignmentOperator Expression
                | #[right(2)]   Expression "?" Expression ":" Expression
                | #[left(3)]    Expression "||" Expression
                | #[left(4)]    Expression "&&" Expression
                | #[left(5)]    Expression "|" Expression
                | #[left(6)]    Expression "^" Expression
                | #[left(7)]    Expression "&" Expression
                | #[left(8)]    Expression ("==" | "!=") Expression
                | #[left(9)]    Expression ("<" | ">" | "<=" | ">=") Expression
                | #[postfix(9)] Expression "instanceof" VariableModifier* Type NAME?
                // `>>` may close two lists of type arguments, so a shift is several tokens.
                | #[left(10)]   Expression ("<<" | ">" GLUED ">" (GLUED ">")?) Expression
                | #[left(11)]   Expression ("+" | "-") Expression
                | #[left(12)]   Expression ("*" | "/" | "%") Expression;
    // `(a) - b` is a subtraction, so only a cast to a primitive type may stand before a sign.
    #[name = "an expression"]
    Unary -> Primary ("++" | "--")*
           | Switch
           | ("!" | "~") (Unary | Signed)
           | Cast Unary
           | "(" Annotation* PrimitiveType ")" Signed;
    #[name = "an expression"]
    Signed -> ("+" | "-" | "++" | "--") (Unary | Signed);
    Cast -> "(" AnnotatedType ++ "&" ")";
    AssignmentOperator -> "=" | "+=" | "-=" | "*=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<="
                        | ">" GLUED (">" GLUED)? ">=";
    LambdaParameters -> NAME | "(" NAME ++ "," ")" | Parameters;

    // `a.b::c` could start with a type; the alternative written first wins.
    #[allow(ambiguous)]
    Primary -> NAME | Literal | "this" | "(" Expression ")" | FieldAccess | MethodCall | ArrayAccess
             | InstanceCreation | ArrayCreation | MethodReference | ClassLiteral;
    Literal -> INTEGER | FLOAT | CHARACTER | STRING | TEXT_BLOCK | "true" | "false" | "null";
    FieldAccess -> (Primary | Super) "." NAME | QualifiedName "." "this";
    MethodCall -> NAME Arguments | (Primary | Super) "." TypeArguments? NAME Arguments;
    ArrayAccess -> Primary "[" Expression "]";
    InstanceCreation -> (Primary ".")? "new" TypeArguments? Annotation* ClassType ("<" ">")? Arguments ClassBody?;
    // `new int[1][2]` could be an array access; going on wins.
    #[allow(ambiguous)]
    ArrayCreation -> "new" Annotation* (PrimitiveType | ClassType)
                     ((Annotation* "[" Expression "]")+ Dimension* | Dimension+ ArrayInitializer);
    MethodReference -> (Primary | Super) "::" TypeArguments? NAME
                     | Annotation* ClassType "::" TypeArguments? (NAME | "new")
                     | Annotation* (ClassType | PrimitiveType) Dimension+ "::" (TypeArguments? NAME | "new");
    ClassLiteral -> ((QualifiedName | PrimitiveType) ("[" "]")* | "void") "." "class";
    Super -> (QualifiedName ".")? "super";
    Arguments -> "(" Expression ** "," ")";
}

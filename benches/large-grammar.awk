# Prints a program with a typed grammar of `rules` rules in one cycle. They share `types` types.
#
#     awk -v rules=500 -v types=1 [-v recovers=1] -f large-grammar.awk
function node(rule) { return "Node" (rule % rules % types) }
function name(rule) { return "R" (rule % rules) }

BEGIN {
    for (type = 0; type < types; type++)
        printf "pub struct Node%d<'input>(pub Vec<&'input str>);\n", type
    print "ll1::grammar! {\n    skip r\"\\s+\";\n    token NAME = r\"[a-z][a-z0-9]*\";"
    for (rule = 0; rule < rules; rule++) {
        own = node(rule)
        printf "    %s: %s<'input>\n", name(rule), own
        printf "        -> \"k%d\" name:NAME next:%s \";\" => { %s([next.0, vec![name]].concat()) }\n", rule % 40, name(rule + 1), own
        printf "        | \"(\" items:%s ** \",\" \")\" => { %s(items.into_iter().flat_map(|item| item.0).collect()) }\n", name(rule * 7 + 3), own
        printf "        | name:NAME => { %s(vec![name]) }", own
        print recovers && rule % 10 == 0 ? "\n        | error => { " own "(Vec::new()) };" : ";"
    }
    print "}\nfn main() { assert_eq!(parse(\"k0 a (b, c);\").unwrap().0, [\"b\", \"c\", \"a\"]); }"
}

//! Fills a template with JSON data. A name or field that is missing is `null`, which prints as nothing.

use super::ast::{Expr, Node};
use serde_json::{Map, Value, json};

/// The variables of each scope, the innermost last.
type Scopes = Vec<Map<String, Value>>;

pub fn render(template: &[Node<'_>], data: Map<String, Value>) -> Result<String, String> {
    let mut output = String::new();
    write(template, &mut vec![data], &mut output).map(|()| output)
}

fn write(nodes: &[Node<'_>], scopes: &mut Scopes, output: &mut String) -> Result<(), String> {
    for node in nodes {
        match node {
            Node::Text(text) => output.push_str(text),
            Node::Output(value) => output.push_str(&text(&evaluate(value, scopes)?)),
            Node::If(branches, otherwise) => {
                let mut chosen = otherwise;
                for (condition, body) in branches {
                    if is_true(&evaluate(condition, scopes)?) {
                        chosen = body;
                        break;
                    }
                }
                write(chosen, scopes, output)?;
            }
            Node::For { name, items, body, if_empty } => {
                let items = elements(evaluate(items, scopes)?)?;
                let count = items.len();
                for (item, index) in items.into_iter().zip(1..) {
                    let state = json!({ "index": index, "first": index == 1, "last": index == count });
                    let variables = Map::from_iter([(name.to_string(), item), ("loop".into(), state)]);
                    write_in_scope(body, variables, scopes, output)?;
                }
                if count == 0 {
                    write(if_empty, scopes, output)?;
                }
            }
            Node::Set(name, value) => {
                let value = evaluate(value, scopes)?;
                scopes.last_mut().expect("the data is a scope").insert(name.to_string(), value);
            }
            Node::Block(body) => write_in_scope(body, Map::new(), scopes, output)?,
        }
    }
    Ok(())
}

fn write_in_scope(
    nodes: &[Node<'_>],
    variables: Map<String, Value>,
    scopes: &mut Scopes,
    output: &mut String,
) -> Result<(), String> {
    scopes.push(variables);
    write(nodes, scopes, output)?;
    scopes.pop();
    Ok(())
}

fn evaluate(expr: &Expr<'_>, scopes: &Scopes) -> Result<Value, String> {
    let value = |expr| evaluate(expr, scopes);
    Ok(match expr {
        Expr::Constant(constant) => constant.clone(),
        Expr::Variable(name) => {
            scopes.iter().rev().find_map(|scope| scope.get(*name)).cloned().unwrap_or_default()
        }
        Expr::List(items) => items.iter().map(value).collect::<Result<_, _>>()?,
        Expr::Index(parts) => match (value(&parts[0])?, value(&parts[1])?) {
            (whole, Value::String(field)) => whole[field].clone(),
            (whole, index) => {
                usize::try_from(integer(&index)?).map_or(Value::Null, |index| whole[index].clone())
            }
        },
        Expr::Not(operand) => (!is_true(&value(operand)?)).into(),
        Expr::Binary(operator, parts) => match (*operator, value(&parts[0])?) {
            ("and", left) if !is_true(&left) => left,
            ("or", left) if is_true(&left) => left,
            (_, left) => binary(&left, operator, value(&parts[1])?)?,
        },
        Expr::Conditional(parts) => value(&parts[if is_true(&value(&parts[1])?) { 0 } else { 2 }])?,
        Expr::Filter(name, arguments) => {
            filter(name, &arguments.iter().map(value).collect::<Result<Vec<_>, _>>()?)?
        }
    })
}

fn binary(left: &Value, operator: &str, right: Value) -> Result<Value, String> {
    let result = match operator {
        "and" | "or" => return Ok(right),
        "~" => return Ok((text(left) + &text(&right)).into()),
        "==" => *left == right,
        "!=" => *left != right,
        "in" => right.as_str().map_or_else(
            || elements(right.clone()).map(|all| all.contains(left)),
            |all| Ok(all.contains(&text(left))),
        )?,
        "<" => integer(left)? < integer(&right)?,
        "<=" => integer(left)? <= integer(&right)?,
        ">" => integer(left)? > integer(&right)?,
        ">=" => integer(left)? >= integer(&right)?,
        _ => {
            let operation = match operator {
                "+" => i64::checked_add,
                "-" => i64::checked_sub,
                "*" => i64::checked_mul,
                "//" => i64::checked_div_euclid,
                _ => i64::checked_rem_euclid,
            };
            let number = operation(integer(left)?, integer(&right)?);
            return number.map(Value::from).ok_or_else(|| format!("{left} {operator} {right} has no value"));
        }
    };
    Ok(result.into())
}

fn filter(name: &str, arguments: &[Value]) -> Result<Value, String> {
    Ok(match (name, arguments) {
        ("upper", [value]) => text(value).to_uppercase().into(),
        ("lower", [value]) => text(value).to_lowercase().into(),
        ("length", [Value::String(string)]) => string.chars().count().into(),
        ("length", [value]) => elements(value.clone())?.len().into(),
        ("join", [value, between]) => {
            Vec::from_iter(elements(value.clone())?.iter().map(text)).join(&text(between)).into()
        }
        ("default", [Value::Null, value] | [value, _]) => value.clone(),
        _ => return Err(format!("there is no filter `{name}` with {} arguments", arguments.len() - 1)),
    })
}

fn elements(value: Value) -> Result<Vec<Value>, String> {
    match value {
        Value::Null => Ok(Vec::new()),
        Value::Array(items) => Ok(items),
        Value::Object(fields) => Ok(fields.into_iter().map(|(name, _)| name.into()).collect()),
        other => Err(format!("{other} is not a list")),
    }
}

fn integer(value: &Value) -> Result<i64, String> {
    value.as_i64().ok_or_else(|| format!("{value} is not an integer"))
}

fn is_true(value: &Value) -> bool {
    ![json!(null), json!(false), json!(0), json!(""), json!([]), json!({})].contains(value)
}

fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(string) => string.clone(),
        other => other.to_string(),
    }
}

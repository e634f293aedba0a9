-- It runs after the manual's lines for Neovim.

local function await(what, condition)
  assert(vim.wait(30000, condition, 10), "no " .. what)
end

local function ask(method, parameters)
  parameters.textDocument = vim.lsp.util.make_text_document_params()
  return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 30000))).result
end

vim.cmd("filetype on | edit a.toy")
await("server", function() return #vim.lsp.get_clients({ bufnr = 0 }) == 1 end)
await("keyword", function()
  local token = (vim.lsp.semantic_tokens.get_at_pos(0, 1, 2) or {})[1]
  return token and token.type == "keyword"
end)

local line = vim.fn.getline(2)
vim.api.nvim_buf_set_text(0, 1, #line - 1, 1, #line, {})
await("error", function() return #vim.diagnostic.get(0) == 1 end)
local shown = vim.diagnostic.get(0)[1]
assert(shown.message == "missing `;`" and shown.lnum == 1 and shown.col == #line - 1, vim.inspect(shown))

vim.api.nvim_win_set_cursor(0, { 2, 0 })
vim.lsp.buf.code_action({ apply = true })
await("fix", function() return vim.fn.getline(2) == line and #vim.diagnostic.get(0) == 0 end)

assert(ask("documentSymbol", {})[1].children[1].name == "é")
assert(ask("foldingRange", {})[1].endLine == 2)
assert(ask("completion", { position = { line = 1, character = 3 } })[1].label == "let")

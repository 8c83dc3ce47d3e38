-- Tries the set-ups of docs/editors.md in a headless Neovim, with calint on the PATH:
-- nvim --headless -u NONE -n -c 'luafile .ci/neovim.lua'

---@param language string
---@return string
local function documented(language)
  local page = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
  return assert(page:match("```" .. language .. "\n(.-)```"))
end

---@param what string
---@param holds fun(): boolean
local function await(what, holds)
  assert(vim.wait(30000, holds), "gave up waiting for " .. what)
end

---@param method string
---@param params table
---@return any
local function ask(method, params)
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, method, params, 30000)))
  return assert(answer.result, method)
end

local function main()
  local path = vim.fn.tempname() .. ".ics"
  local lines = {
    "BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Example//Editor//EN", "BEGIN:VEVENT", "UID:a@example.com",
    "DTSTAMP:20260101T000000Z", "DTSTART:20260105T100000Z", "LOCATION:🎉 Hall, east", "RRULE:FREQ=WEEKLY",
    "END:VEVENT", "END:VCALENDAR", "",
  }
  assert(io.open(path, "wb")):write(table.concat(lines, "\r\n"))
  collectgarbage()
  assert(loadstring(documented("lua")))()
  vim.o.fileformats = "unix,dos"
  vim.cmd("edit " .. path)

  await("the diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
  local found = vim.diagnostic.get(0)[1]
  assert(found.lnum == 7 and found.col == lines[8]:find(",") - 1, vim.inspect(found))

  vim.cmd(documented("vim"))
  vim.cmd("silent make!")
  local listed = vim.fn.getqflist()
  assert(#listed == 1 and listed[1].lnum == 8 and listed[1].type == "w", vim.inspect(listed))

  vim.api.nvim_win_set_cursor(0, { 9, 8 })
  assert(ask("textDocument/hover", vim.lsp.util.make_position_params()).contents.value:find("2026%-01%-12"))

  vim.api.nvim_win_set_cursor(0, { 8, found.col })
  local params = vim.lsp.util.make_range_params()
  params.context = { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask("textDocument/codeAction", params)[1].edit, "utf-16")
  assert(vim.fn.getline(8) == "LOCATION:🎉 Hall\\, east", vim.fn.getline(8))
  await("the diagnostic to go", function() return #vim.diagnostic.get(0) == 0 end)
end

local ok, fault = pcall(main)
print(ok and "neovim: diagnostics, quickfix, hover and a quick fix work\n" or fault .. "\n")
vim.cmd(ok and "qall!" or "cquit")

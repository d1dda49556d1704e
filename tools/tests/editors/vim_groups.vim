" Writes, for each line of the buffer, the highlight group of each character to groups.json.

function s:Group(line, index) abort
  let column = byteidxcomp(getline(a:line), a:index) + 1
  let id = synID(a:line, column, 1)
  " Vim's own groups are linked on to a few others, so follow one link only.
  return id ? get(hlget(synIDattr(id, "name"))[0], "linksto", "") : ""
endfunction

let s:lines = []
for s:line in range(1, line("$"))
  call add(s:lines, map(range(strchars(getline(s:line))), "s:Group(s:line, v:val)"))
endfor
call writefile([json_encode(s:lines)], "groups.json")

; Joins the methods of state/heap/arena.py, which subset.py translates, to the rest of the runtime.

define internal i64 @fill(ptr %cells, i64 %start, i64 %end, i64 %byte) alwaysinline {
  %at = getelementptr i8, ptr %cells, i64 %start
  %count = sub i64 %end, %start
  %short = trunc i64 %byte to i8
  call void @llvm.memset.p0.i64(ptr %at, i8 %short, i64 %count, i1 false)
  ret i64 0
}

define internal i64 @find(ptr %cells, i64 %start, i64 %end, i64 %byte) alwaysinline {
  %at = getelementptr i8, ptr %cells, i64 %start
  %count = sub i64 %end, %start
  %short = trunc i64 %byte to i32
  %found = call ptr @memchr(ptr %at, i32 %short, i64 %count)
  %missing = icmp eq ptr %found, null
  %found.number = ptrtoint ptr %found to i64
  %cells.number = ptrtoint ptr %cells to i64
  %index = sub i64 %found.number, %cells.number
  %result = select i1 %missing, i64 %end, i64 %index
  ret i64 %result
}

; So many words from a new gap, or 0 if Python has raised an exception. Once the budget is spent,
; Python gathers the roots and has them marked. A size of 0 asks for that alone.
define preserve_mostcc i64 @refill(i64 %size, ptr %roots, i64 %depth) cold {
  %arguments = alloca [3 x ptr]
  %budget = load i64, ptr getelementptr (i64, ptr @heap.state, i64 2)
  %less = sub i64 %size, 1
  %some = call i64 @llvm.smax.i64(i64 %budget, i64 0)
  %allowed = icmp ult i64 %less, %some
  br i1 %allowed, label %search, label %python
search:
  %place = call i64 @arena.allocate(i64 %size)
  %full = icmp eq i64 %place, 0
  br i1 %full, label %python, label %found
found:
  ret i64 %place
python:
  %roots.number = ptrtoint ptr %roots to i64
  %first = call ptr @PyLong_FromLongLong(i64 %size)
  %second = call ptr @PyLong_FromLongLong(i64 %roots.number)
  %third = call ptr @PyLong_FromLongLong(i64 %depth)
  %second.at = getelementptr ptr, ptr %arguments, i64 1
  %third.at = getelementptr ptr, ptr %arguments, i64 2
  store ptr %first, ptr %arguments
  store ptr %second, ptr %second.at
  store ptr %third, ptr %third.at
  %result = call ptr @call_python(ptr @py.refill, ptr %arguments, i64 3)
  %raised = icmp eq ptr %result, null
  br i1 %raised, label %nothing, label %unbox
unbox:
  %granted = call i64 @PyLong_AsLongLong(ptr %result)
  call void @Py_DecRef(ptr %result)
  ret i64 %granted
nothing:
  ret i64 0
}

; Appends to the buffer of output.py, whose state is: bytes filled, line open, capacity.
; An item that does not fit goes to Python, which also empties the buffer.

; The UTF-8 bytes of plain text, or null for text that Python must print.
define internal ptr @bytes_of(ptr %text, ptr %size) {
  %type = call ptr @PyObject_Type(ptr %text)
  call void @Py_DecRef(ptr %type)
  %plain = icmp eq ptr %type, @py.str
  br i1 %plain, label %encode, label %unusual
encode:
  %bytes = call ptr @PyUnicode_AsUTF8AndSize(ptr %text, ptr %size)
  %missing = icmp eq ptr %bytes, null
  br i1 %missing, label %unusual, label %done
done:
  ret ptr %bytes
unusual:
  call void @PyErr_Clear()
  ret ptr null
}

; Appends an item, after the separator if the line is open. Says whether it could.
define internal i1 @append(ptr %item, i64 %size, ptr %separator) {
entry:
  %gap.at = alloca i64
  %open = load i64, ptr getelementptr (i64, ptr @output_state, i64 1)
  %is.open = icmp ne i64 %open, 0
  br i1 %is.open, label %separate, label %measure
separate:
  %encoded = call ptr @bytes_of(ptr %separator, ptr %gap.at)
  %encoded.size = load i64, ptr %gap.at
  %unusual = icmp eq ptr %encoded, null
  br i1 %unusual, label %refuse, label %measure
measure:
  %gap = phi ptr [%item, %entry], [%encoded, %separate]
  %gap.size = phi i64 [0, %entry], [%encoded.size, %separate]
  %filled = load i64, ptr @output_state
  %capacity = load i64, ptr getelementptr (i64, ptr @output_state, i64 2)
  %start = add i64 %filled, %gap.size
  %end = add i64 %start, %size
  %fits = icmp sle i64 %end, %capacity
  br i1 %fits, label %copy, label %refuse
copy:
  %gap.to = getelementptr i8, ptr @output_buffer, i64 %filled
  call ptr @memcpy(ptr %gap.to, ptr %gap, i64 %gap.size)
  %item.to = getelementptr i8, ptr @output_buffer, i64 %start
  call ptr @memcpy(ptr %item.to, ptr %item, i64 %size)
  store i64 %end, ptr @output_state
  store i64 1, ptr getelementptr (i64, ptr @output_state, i64 1)
  ret i1 true
refuse:
  ret i1 false
}

define internal i1 @write_in_python(ptr %item, ptr %separator) {
  %arguments = alloca [2 x ptr]
  store ptr %item, ptr %arguments
  %second = getelementptr ptr, ptr %arguments, i64 1
  %owned = call ptr @Py_NewRef(ptr %separator)
  store ptr %owned, ptr %second
  %result = call ptr @call_python(ptr @py.write, ptr %arguments, i64 2)
  %raised = call i1 @discard(ptr %result)
  ret i1 %raised
}

define i1 @write_text(ptr %text, ptr %separator) {
  %size.at = alloca i64
  %bytes = call ptr @bytes_of(ptr %text, ptr %size.at)
  %unusual = icmp eq ptr %bytes, null
  br i1 %unusual, label %python, label %plain
plain:
  %size = load i64, ptr %size.at
  %appended = call i1 @append(ptr %bytes, i64 %size, ptr %separator)
  br i1 %appended, label %done, label %python
done:
  ret i1 false
python:
  %owned = call ptr @Py_NewRef(ptr %text)
  %raised = call i1 @write_in_python(ptr %owned, ptr %separator)
  ret i1 %raised
}

define i1 @write_int(i64 %value, ptr %separator) {
entry:
  %digits = alloca [24 x i8]
  %magnitude = call i64 @llvm.abs.i64(i64 %value, i1 false)
  br label %digit
digit:
  %rest = phi i64 [%magnitude, %entry], [%tenth, %digit]
  %after = phi i64 [24, %entry], [%place, %digit]
  %tenth = udiv i64 %rest, 10
  %last = urem i64 %rest, 10
  %short = trunc i64 %last to i8
  %character = add i8 %short, 48
  %place = sub i64 %after, 1
  %at = getelementptr i8, ptr %digits, i64 %place
  store i8 %character, ptr %at
  %finished = icmp eq i64 %tenth, 0
  br i1 %finished, label %sign, label %digit
sign:
  %sign.at = getelementptr i8, ptr %at, i64 -1
  store i8 45, ptr %sign.at
  %negative = lshr i64 %value, 63
  %first = sub i64 %place, %negative
  %bytes = getelementptr i8, ptr %digits, i64 %first
  %size = sub i64 24, %first
  %appended = call i1 @append(ptr %bytes, i64 %size, ptr %separator)
  br i1 %appended, label %done, label %python
done:
  ret i1 false
python:
  %boxed = call ptr @PyLong_FromLongLong(i64 %value)
  %raised = call i1 @write_in_python(ptr %boxed, ptr %separator)
  ret i1 %raised
}

define i1 @end_line() {
  %open = load i64, ptr getelementptr (i64, ptr @output_state, i64 1)
  %is.open = icmp ne i64 %open, 0
  br i1 %is.open, label %measure, label %done
measure:
  %filled = load i64, ptr @output_state
  %capacity = load i64, ptr getelementptr (i64, ptr @output_state, i64 2)
  %fits = icmp slt i64 %filled, %capacity
  br i1 %fits, label %append, label %python
append:
  %at = getelementptr i8, ptr @output_buffer, i64 %filled
  store i8 10, ptr %at
  %end = add i64 %filled, 1
  store i64 %end, ptr @output_state
  store i64 0, ptr getelementptr (i64, ptr @output_state, i64 1)
  br label %done
done:
  ret i1 false
python:
  %result = call ptr @call_python(ptr @py.end_line, ptr null, i64 0)
  %raised = call i1 @discard(ptr %result)
  ret i1 %raised
}

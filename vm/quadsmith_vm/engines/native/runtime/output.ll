; Appends to the buffer of state/output.py, whose state is: bytes filled, line open, capacity.
; An item that does not fit goes to Python, which also empties the buffer.

@hex_digits = internal constant [16 x i8] c"0123456789abcdef"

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

; Appends an item, after the separator if there is one and the line is open. Says whether it could.
define internal i1 @append(ptr %item, i64 %size, ptr %separator) {
entry:
  %gap.at = alloca i64
  %open = load i64, ptr getelementptr (i64, ptr @output_state, i64 1)
  %is.open = icmp ne i64 %open, 0
  %has.separator = icmp ne ptr %separator, null
  %needs.gap = and i1 %is.open, %has.separator
  br i1 %needs.gap, label %separate, label %measure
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

; Puts the digits of the int before %end, after a minus or else %plus, and gives their start.
; A %plus of zero is left out.
define internal ptr @decimal(i64 %value, ptr %end, i8 %plus) {
entry:
  %magnitude = call i64 @llvm.abs.i64(i64 %value, i1 false)
  br label %digit
digit:
  %rest = phi i64 [%magnitude, %entry], [%tenth, %digit]
  %after = phi ptr [%end, %entry], [%at, %digit]
  %tenth = udiv i64 %rest, 10
  %last = urem i64 %rest, 10
  %short = trunc i64 %last to i8
  %character = add i8 %short, 48
  %at = getelementptr i8, ptr %after, i64 -1
  store i8 %character, ptr %at
  %finished = icmp eq i64 %tenth, 0
  br i1 %finished, label %signed, label %digit
signed:
  %negative = icmp slt i64 %value, 0
  %sign = select i1 %negative, i8 45, i8 %plus
  %sign.at = getelementptr i8, ptr %at, i64 -1
  store i8 %sign, ptr %sign.at
  %unsigned = icmp eq i8 %sign, 0
  %start = select i1 %unsigned, ptr %at, ptr %sign.at
  ret ptr %start
}

define internal i1 @append_between(ptr %start, ptr %end, ptr %separator) {
  %start.number = ptrtoint ptr %start to i64
  %end.number = ptrtoint ptr %end to i64
  %size = sub i64 %end.number, %start.number
  %appended = call i1 @append(ptr %start, i64 %size, ptr %separator)
  ret i1 %appended
}

define i1 @write_int(i64 %value, ptr %separator) {
  %room = alloca [24 x i8]
  %end = getelementptr i8, ptr %room, i64 24
  %start = call ptr @decimal(i64 %value, ptr %end, i8 0)
  %appended = call i1 @append_between(ptr %start, ptr %end, ptr %separator)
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

; This and the next two say whether the case is unusual: nothing is appended, and Python must print.
define i1 @append_ascii(ptr %bytes, i64 %size, ptr %separator) {
entry:
  br label %test
test:
  %seen = phi i64 [0, %entry], [%seen.next, %inspect]
  %all.seen = icmp eq i64 %seen, %size
  br i1 %all.seen, label %plain, label %inspect
inspect:
  %at = getelementptr i8, ptr %bytes, i64 %seen
  %byte = load i8, ptr %at
  %seen.next = add i64 %seen, 1
  %ascii = icmp sge i8 %byte, 0
  br i1 %ascii, label %test, label %unusual
plain:
  %appended = call i1 @append(ptr %bytes, i64 %size, ptr %separator)
  %refused = xor i1 %appended, true
  ret i1 %refused
unusual:
  ret i1 true
}

define i1 @append_byte(i64 %value) {
  %filled = load i64, ptr @output_state
  %capacity = load i64, ptr getelementptr (i64, ptr @output_state, i64 2)
  %fits = icmp slt i64 %filled, %capacity
  br i1 %fits, label %append, label %unusual
append:
  %byte = trunc i64 %value to i8
  %at = getelementptr i8, ptr @output_buffer, i64 %filled
  store i8 %byte, ptr %at
  %end = add i64 %filled, 1
  store i64 %end, ptr @output_state
  %is.open = icmp ne i8 %byte, 10
  %open = zext i1 %is.open to i64
  store i64 %open, ptr getelementptr (i64, ptr @output_state, i64 1)
  ret i1 false
unusual:
  ret i1 true
}

; Writes -12.0 as -0x1.8p+3, from right to left. Infinity, NaN and subnormal numbers are unusual.
define i1 @append_hex_float(double %value) {
entry:
  %room = alloca [32 x i8]
  %end = getelementptr i8, ptr %room, i64 32
  %bits = bitcast double %value to i64
  %fraction = and i64 %bits, u0xFFFFFFFFFFFFF
  %high = lshr i64 %bits, 52
  %biased = and i64 %high, 2047
  %lowered = sub i64 %biased, 1
  %normal = icmp ult i64 %lowered, 2046
  %zero = fcmp oeq double %value, 0.0
  %plain = or i1 %normal, %zero
  br i1 %plain, label %power, label %unusual
power:
  %unbiased = sub i64 %biased, 1023
  %exponent = select i1 %zero, i64 0, i64 %unbiased
  %exponent.at = call ptr @decimal(i64 %exponent, ptr %end, i8 43)
  %p.at = getelementptr i8, ptr %exponent.at, i64 -1
  store i8 112, ptr %p.at
  br label %digit
digit:
  %count = phi i64 [0, %power], [%count.next, %digit]
  %rest = phi i64 [%fraction, %power], [%rest.next, %digit]
  %after = phi ptr [%p.at, %power], [%first, %digit]
  %nibble = and i64 %rest, 15
  %character.at = getelementptr i8, ptr @hex_digits, i64 %nibble
  %character = load i8, ptr %character.at
  %at = getelementptr i8, ptr %after, i64 -1
  store i8 %character, ptr %at
  ; Zeros at the end of the fraction are written over.
  %is.zero = icmp eq i64 %nibble, 0
  %is.last = icmp eq ptr %after, %p.at
  %dropped = and i1 %is.zero, %is.last
  %first = select i1 %dropped, ptr %after, ptr %at
  %rest.next = lshr i64 %rest, 4
  %count.next = add i64 %count, 1
  %finished = icmp eq i64 %count.next, 13
  br i1 %finished, label %front, label %digit
front:
  %point.at = getelementptr i8, ptr %first, i64 -1
  store i8 46, ptr %point.at
  %whole = icmp eq i64 %fraction, 0
  %tail = select i1 %whole, ptr %first, ptr %point.at
  %minus.at = getelementptr i8, ptr %tail, i64 -4
  %head = select i1 %zero, [4 x i8] c"-0x0", [4 x i8] c"-0x1"
  store [4 x i8] %head, ptr %minus.at
  %positive = icmp sge i64 %bits, 0
  %skip = zext i1 %positive to i64
  %start = getelementptr i8, ptr %minus.at, i64 %skip
  %appended = call i1 @append_between(ptr %start, ptr %end, ptr null)
  %refused = xor i1 %appended, true
  ret i1 %refused
unusual:
  ret i1 true
}

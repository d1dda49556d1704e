; Reads plain numbers and bytes from the buffer of state/input.py, which ends in a zero byte, maybe
; in the middle of a token. The second half of a result says that the case is unusual: nothing has
; been taken, and Python must read it.

@white_space = internal constant [7 x i8] c" \09\0A\0B\0C\0D\00"
@blanks = internal constant [6 x i8] c" \09\0B\0C\0D\00"
@float_characters = internal constant [16 x i8] c"0123456789+-.eE\00"
@hex_float_characters = internal constant [30 x i8] c"0123456789+-.abcdefpxABCDEFPX\00"

define internal ptr @buffer_start() {
  %buffer = call ptr @PyList_GetItem(ptr @py.input_buffer, i64 0)
  %start = call ptr @PyBytes_AsString(ptr %buffer)
  ret ptr %start
}

define internal ptr @token_start() {
  %start = call ptr @buffer_start()
  %position = load i64, ptr @input_position
  %unread = getelementptr i8, ptr %start, i64 %position
  %space = call i64 @strspn(ptr %unread, ptr @white_space)
  %token = getelementptr i8, ptr %unread, i64 %space
  ret ptr %token
}

define internal void @take_until(ptr %end) {
  %start = call ptr @buffer_start()
  %start.number = ptrtoint ptr %start to i64
  %end.number = ptrtoint ptr %end to i64
  %position = sub i64 %end.number, %start.number
  store i64 %position, ptr @input_position
  ret void
}

; If plain white space follows the token, takes it, its blanks and a line end, and gives true.
define internal i1 @take_token(ptr %end) {
  %blank = call i64 @strspn(ptr %end, ptr @blanks)
  %next.at = getelementptr i8, ptr %end, i64 %blank
  %next = load i8, ptr %next.at
  %line.ends = icmp eq i8 %next, 10
  %line.end = zext i1 %line.ends to i64
  %space = add i64 %blank, %line.end
  %separated = icmp ne i64 %space, 0
  ; A byte outside ASCII may begin a no-break space, and after the buffer more blanks may come.
  %ascii = icmp sgt i8 %next, 0
  %plain = and i1 %separated, %ascii
  br i1 %plain, label %take, label %done
take:
  %after = getelementptr i8, ptr %end, i64 %space
  call void @take_until(ptr %after)
  br label %done
done:
  ret i1 %plain
}

; The int at the next token, and where it ends. That is null unless it has from 1 to 18 digits,
; which always fit.
define internal {i64, ptr} @plain_int() {
entry:
  %token = call ptr @token_start()
  %sign = load i8, ptr %token
  %negative = icmp eq i8 %sign, 45
  %skip = zext i1 %negative to i64
  %digits = getelementptr i8, ptr %token, i64 %skip
  br label %scan
scan:
  %count = phi i64 [0, %entry], [%count.next, %scan]
  %sum = phi i64 [0, %entry], [%sum.next, %scan]
  %at = getelementptr i8, ptr %digits, i64 %count
  %character = load i8, ptr %at
  %short = sub i8 %character, 48
  %digit = zext i8 %short to i64
  %tens = mul i64 %sum, 10
  %sum.next = add i64 %tens, %digit
  %count.next = add i64 %count, 1
  %is.digit = icmp ult i64 %digit, 10
  br i1 %is.digit, label %scan, label %judge
judge:
  %fewer = sub i64 %count, 1
  %fits = icmp ult i64 %fewer, 18
  %may.go.on = icmp eq i8 %character, 0
  %complete = select i1 %may.go.on, ptr null, ptr %at
  %end = select i1 %fits, ptr %complete, ptr null
  %negated = sub i64 0, %sum
  %value = select i1 %negative, i64 %negated, i64 %sum
  %half = insertvalue {i64, ptr} zeroinitializer, i64 %value, 0
  %pair = insertvalue {i64, ptr} %half, ptr %end, 1
  ret {i64, ptr} %pair
}

define {i64, i1} @read_int() {
  %found = call {i64, ptr} @plain_int()
  %end = extractvalue {i64, ptr} %found, 1
  %missing = icmp eq ptr %end, null
  br i1 %missing, label %unusual, label %take
take:
  %taken = call i1 @take_token(ptr %end)
  br i1 %taken, label %done, label %unusual
done:
  %value = extractvalue {i64, ptr} %found, 0
  %pair = insertvalue {i64, i1} zeroinitializer, i64 %value, 0
  ret {i64, i1} %pair
unusual:
  ret {i64, i1} {i64 0, i1 true}
}

define {i64, i1} @scan_int() {
  %found = call {i64, ptr} @plain_int()
  %end = extractvalue {i64, ptr} %found, 1
  %missing = icmp eq ptr %end, null
  br i1 %missing, label %unusual, label %take
take:
  call void @take_until(ptr %end)
  %value = extractvalue {i64, ptr} %found, 0
  %pair = insertvalue {i64, i1} zeroinitializer, i64 %value, 0
  ret {i64, i1} %pair
unusual:
  ret {i64, i1} {i64 0, i1 true}
}

define {double, i1} @read_float() {
  %end.at = alloca ptr
  %token = call ptr @token_start()
  %size = call i64 @strspn(ptr %token, ptr @float_characters)
  %empty = icmp eq i64 %size, 0
  br i1 %empty, label %unusual, label %convert
convert:
  %value = call double @PyOS_string_to_double(ptr %token, ptr %end.at, ptr null)
  %end = load ptr, ptr %end.at
  %expected = getelementptr i8, ptr %token, i64 %size
  %whole = icmp eq ptr %end, %expected
  %magnitude = call double @llvm.fabs.f64(double %value)
  %finite = fcmp olt double %magnitude, 0x7FF0000000000000
  %plain = and i1 %whole, %finite
  br i1 %plain, label %take, label %unusual
take:
  %taken = call i1 @take_token(ptr %end)
  br i1 %taken, label %done, label %unusual
done:
  %pair = insertvalue {double, i1} zeroinitializer, double %value, 0
  ret {double, i1} %pair
unusual:
  call void @PyErr_Clear()
  ret {double, i1} {double 0.0, i1 true}
}

define {double, i1} @scan_float() {
  %end.at = alloca ptr
  %token = call ptr @token_start()
  %size = call i64 @strspn(ptr %token, ptr @hex_float_characters)
  %expected = getelementptr i8, ptr %token, i64 %size
  %next = load i8, ptr %expected
  %value = call double @strtod(ptr %token, ptr %end.at)
  %end = load ptr, ptr %end.at
  %whole = icmp eq ptr %end, %expected
  %some = icmp ne i64 %size, 0
  %complete = icmp ne i8 %next, 0
  %number = and i1 %whole, %some
  %plain = and i1 %number, %complete
  br i1 %plain, label %take, label %unusual
take:
  call void @take_until(ptr %end)
  %pair = insertvalue {double, i1} zeroinitializer, double %value, 0
  ret {double, i1} %pair
unusual:
  ret {double, i1} {double 0.0, i1 true}
}

; The next byte, and %step of them are taken. Gives -1 unless it is from 1 to %highest.
define i64 @next_byte(i64 %step, i64 %highest) {
  %start = call ptr @buffer_start()
  %position = load i64, ptr @input_position
  %at = getelementptr i8, ptr %start, i64 %position
  %short = load i8, ptr %at
  %byte = zext i8 %short to i64
  %less = sub i64 %byte, 1
  %plain = icmp ult i64 %less, %highest
  br i1 %plain, label %take, label %unusual
take:
  %after = add i64 %position, %step
  store i64 %after, ptr @input_position
  ret i64 %byte
unusual:
  ret i64 -1
}

; An ASCII character as text. Python keeps one of each, so nothing is allocated.
define ptr @character_text(i64 %byte) {
  %bytes = alloca [2 x i8]
  %short = trunc i64 %byte to i8
  %terminated = insertvalue [2 x i8] zeroinitializer, i8 %short, 0
  store [2 x i8] %terminated, ptr %bytes
  %text = call ptr @PyUnicode_FromString(ptr %bytes)
  ret ptr %text
}

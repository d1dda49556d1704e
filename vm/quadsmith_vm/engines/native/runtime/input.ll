; Reads plain numbers from the buffer of input.py, which ends in a zero byte. The second half of
; a result says that the token is unusual: nothing has been taken, and Python must read it.

@white_space = internal constant [7 x i8] c" \09\0A\0B\0C\0D\00"
@blanks = internal constant [6 x i8] c" \09\0B\0C\0D\00"
@float_characters = internal constant [16 x i8] c"0123456789+-.eE\00"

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

; If plain white space follows the token, takes it, its blanks and a line end, and gives true.
define internal i1 @take_token(ptr %end) {
  %blank = call i64 @strspn(ptr %end, ptr @blanks)
  %next.at = getelementptr i8, ptr %end, i64 %blank
  %next = load i8, ptr %next.at
  %line.ends = icmp eq i8 %next, 10
  %line.end = zext i1 %line.ends to i64
  %space = add i64 %blank, %line.end
  %separated = icmp ne i64 %space, 0
  ; A byte outside ASCII may begin a no-break space.
  %ascii = icmp sge i8 %next, 0
  %plain = and i1 %separated, %ascii
  br i1 %plain, label %take, label %done
take:
  %start = call ptr @buffer_start()
  %start.number = ptrtoint ptr %start to i64
  %end.number = ptrtoint ptr %end to i64
  %offset = sub i64 %end.number, %start.number
  %position = add i64 %offset, %space
  store i64 %position, ptr @input_position
  br label %done
done:
  ret i1 %plain
}

define {i64, i1} @read_int() {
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
  ; From 1 to 18 digits always fit.
  %fewer = sub i64 %count, 1
  %fits = icmp ult i64 %fewer, 18
  br i1 %fits, label %take, label %unusual
take:
  %taken = call i1 @take_token(ptr %at)
  br i1 %taken, label %done, label %unusual
done:
  %negated = sub i64 0, %sum
  %value = select i1 %negative, i64 %negated, i64 %sum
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

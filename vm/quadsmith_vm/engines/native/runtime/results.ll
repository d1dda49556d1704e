; Takes over what a built-in has returned. Anything but the plain case goes to %accept, a Python
; function that converts the value or raises the fault.

define internal i1 @has_type(ptr %object, ptr %type) {
  %found = call ptr @PyObject_Type(ptr %object)
  call void @Py_DecRef(ptr %found)
  %same = icmp eq ptr %found, %type
  ret i1 %same
}

define internal ptr @accepted(ptr %object, ptr %accept) noinline {
  %argument = alloca ptr
  store ptr %object, ptr %argument
  %result = call ptr @call_python(ptr %accept, ptr %argument, i64 1)
  ret ptr %result
}

define internal ptr @of_type(ptr %object, ptr %type, ptr %accept) {
  %raised = icmp eq ptr %object, null
  br i1 %raised, label %plain, label %inspect
inspect:
  %right = call i1 @has_type(ptr %object, ptr %type)
  br i1 %right, label %plain, label %unusual
plain:
  ret ptr %object
unusual:
  %converted = call ptr @accepted(ptr %object, ptr %accept)
  ret ptr %converted
}

define {i64, i1} @take_int(ptr %result, ptr %accept) {
  %overflow.at = alloca i32
  %object = call ptr @of_type(ptr %result, ptr @py.int, ptr %accept)
  %missing = icmp eq ptr %object, null
  br i1 %missing, label %raised, label %unbox
unbox:
  %value = call i64 @PyLong_AsLongLongAndOverflow(ptr %object, ptr %overflow.at)
  %overflow = load i32, ptr %overflow.at
  %fits = icmp eq i32 %overflow, 0
  br i1 %fits, label %done, label %refuse
done:
  call void @Py_DecRef(ptr %object)
  %pair = insertvalue {i64, i1} zeroinitializer, i64 %value, 0
  ret {i64, i1} %pair
refuse:
  call ptr @accepted(ptr %object, ptr %accept)
  br label %raised
raised:
  ret {i64, i1} {i64 0, i1 true}
}

; An int is as plain as a float here, for a count is a float in a dialect without ints.
define {double, i1} @take_float(ptr %result, ptr %accept) {
  %overflow.at = alloca i32
  %absent = icmp eq ptr %result, null
  br i1 %absent, label %raised, label %inspect
inspect:
  %is.int = call i1 @has_type(ptr %result, ptr @py.int)
  br i1 %is.int, label %int, label %float
int:
  %whole = call i64 @PyLong_AsLongLongAndOverflow(ptr %result, ptr %overflow.at)
  %overflow = load i32, ptr %overflow.at
  %fits = icmp eq i32 %overflow, 0
  br i1 %fits, label %convert, label %float
convert:
  call void @Py_DecRef(ptr %result)
  %converted = sitofp i64 %whole to double
  %converted.pair = insertvalue {double, i1} zeroinitializer, double %converted, 0
  ret {double, i1} %converted.pair
float:
  %object = call ptr @of_type(ptr %result, ptr @py.float, ptr %accept)
  %missing = icmp eq ptr %object, null
  br i1 %missing, label %raised, label %unbox
unbox:
  %value = call double @PyFloat_AsDouble(ptr %object)
  call void @Py_DecRef(ptr %object)
  %pair = insertvalue {double, i1} zeroinitializer, double %value, 0
  ret {double, i1} %pair
raised:
  ret {double, i1} {double 0.0, i1 true}
}

define {i1, i1} @take_bool(ptr %result, ptr %accept) {
  %object = call ptr @of_type(ptr %result, ptr @py.bool, ptr %accept)
  %raised = call i1 @discard(ptr %object)
  %value = icmp eq ptr %object, @py.true
  %half = insertvalue {i1, i1} zeroinitializer, i1 %value, 0
  %pair = insertvalue {i1, i1} %half, i1 %raised, 1
  ret {i1, i1} %pair
}

; Gives the text and charges for it. The cells of @usage are those of memory.py.
define ptr @take_text(ptr %result, ptr %accept) {
  %raised = icmp eq ptr %result, null
  br i1 %raised, label %done, label %measure
measure:
  %length = call i64 @PyUnicode_GetLength(ptr %result)
  %is.text = icmp sge i64 %length, 0
  br i1 %is.text, label %count, label %no.text
count:
  %variables = load i64, ptr @usage
  %text = load i64, ptr getelementptr (i64, ptr @usage, i64 1)
  %limit = load i64, ptr getelementptr (i64, ptr @usage, i64 2)
  %more = add i64 %text, %length
  %total = add i64 %more, %variables
  %fits = icmp sle i64 %total, %limit
  br i1 %fits, label %charge, label %unusual
charge:
  store i64 %more, ptr getelementptr (i64, ptr @usage, i64 1)
  br label %done
done:
  ret ptr %result
no.text:
  call void @PyErr_Clear()
  br label %unusual
unusual:
  %converted = call ptr @accepted(ptr %result, ptr %accept)
  ret ptr %converted
}

; The shortest digits that read back as the float. %flags of 2 add ".0" to a whole number.
define ptr @float_text(double %value, i32 %flags) {
  %digits = call ptr @PyOS_double_to_string(double %value, i32 114, i32 0, i32 %flags, ptr null)
  %missing = icmp eq ptr %digits, null
  br i1 %missing, label %raised, label %make
make:
  %text = call ptr @PyUnicode_FromString(ptr %digits)
  call void @PyMem_Free(ptr %digits)
  ret ptr %text
raised:
  ret ptr null
}

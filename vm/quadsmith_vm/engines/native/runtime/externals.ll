; What the runtime takes from outside. This text is put before each of the other files.

; The state of the run, which state.py links in.
@stack_limit = external global i64
@stack_floor = external global i64
@failure = external global [4 x i64]
@call_sites = external global [0 x i32]
@usage = external global [3 x i64]
@output_state = external global [3 x i64]
@output_buffer = external global [0 x i8]
@input_position = external global i64

; Python objects. The address of each symbol is the object.
@py.charge = external global i8
@py.end_line = external global i8
@py.frames = external global i8
@py.input_buffer = external global i8
@py.poll = external global i8
@py.refill = external global i8
@py.write = external global i8
@py.true = external global i8
@py.bool = external global i8
@py.float = external global i8
@py.int = external global i8
@py.str = external global i8

declare ptr @PyBool_FromLong(i64)
declare void @PyBuffer_Release(ptr)
declare ptr @PyBytes_AsString(ptr)
declare void @PyErr_Clear()
declare double @PyFloat_AsDouble(ptr)
declare ptr @PyFloat_FromDouble(double)
declare i32 @PyList_Append(ptr, ptr)
declare ptr @PyList_GetItem(ptr, i64)
declare ptr @PyList_GetSlice(ptr, i64, i64)
declare i32 @PyList_SetItem(ptr, i64, ptr)
declare i32 @PyList_SetSlice(ptr, i64, i64, ptr)
declare i64 @PyList_Size(ptr)
declare i64 @PyLong_AsLongLong(ptr)
declare i64 @PyLong_AsLongLongAndOverflow(ptr, ptr)
declare ptr @PyLong_FromLongLong(i64)
declare void @PyMem_Free(ptr)
declare ptr @PyMemoryView_FromMemory(ptr, i64, i32)
declare ptr @PyOS_double_to_string(double, i32, i32, i32, ptr)
declare double @PyOS_string_to_double(ptr, ptr, ptr)
declare i32 @PyObject_GetBuffer(ptr, ptr, i32)
declare i32 @PyObject_IsTrue(ptr)
declare i64 @PyObject_Size(ptr)
declare ptr @PyObject_Type(ptr)
declare ptr @PyObject_VectorcallDict(ptr, ptr, i64, ptr)
declare ptr @PyUnicode_AsUTF8AndSize(ptr, ptr)
declare i32 @PyUnicode_Compare(ptr, ptr)
declare ptr @PyUnicode_FromString(ptr)
declare i64 @PyUnicode_GetLength(ptr)
declare void @Py_DecRef(ptr)
declare ptr @Py_NewRef(ptr)

declare noalias ptr @calloc(i64, i64)
declare void @free(ptr)
declare ptr @memchr(ptr, i32, i64)
declare ptr @memcpy(ptr, ptr, i64)
declare i32 @poll(ptr, i64, i32)
declare i64 @strspn(ptr, ptr)
declare double @strtod(ptr, ptr)

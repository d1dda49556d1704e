; What a call needs from Python's memory. Text, and arrays that built-ins see, stay in a frame
; like the interpreter's: Python owns them, so nothing can leak or dangle.

; Makes a frame from a blank one. The list of frames keeps it alive.
define ptr @push_frame(ptr %blank) {
  %frame = call ptr @PyList_GetSlice(ptr %blank, i64 0, i64 9223372036854775807)
  %missing = icmp eq ptr %frame, null
  br i1 %missing, label %raised, label %keep
keep:
  %status = call i32 @PyList_Append(ptr @py.frames, ptr %frame)
  call void @Py_DecRef(ptr %frame)
  %kept = icmp eq i32 %status, 0
  br i1 %kept, label %done, label %raised
done:
  ret ptr %frame
raised:
  ret ptr null
}

define void @pop_frame() {
  %count = call i64 @PyList_Size(ptr @py.frames)
  %last = sub i64 %count, 1
  %last.as.pointer = inttoptr i64 %last to ptr
  call void @on_host_stack(ptr @PyList_SetSlice, ptr @py.frames, ptr %last.as.pointer, i64 %count)
  ret void
}

; The first cell of a memoryview.
define ptr @cells_of(ptr %view) {
  %buffer = alloca [16 x ptr]
  call i32 @PyObject_GetBuffer(ptr %view, ptr %buffer, i32 0)
  %cells = load ptr, ptr %buffer
  call void @PyBuffer_Release(ptr %buffer)
  ret ptr %cells
}

; Puts a new reference into a slot.
define i1 @put(ptr %list, i64 %slot, ptr %object) {
  %missing = icmp eq ptr %object, null
  br i1 %missing, label %done, label %store
store:
  call i32 @PyList_SetItem(ptr %list, i64 %slot, ptr %object)
  br label %done
done:
  ret i1 %missing
}

define i1 @copy_text(ptr %target, i64 %to, ptr %source, i64 %from, i64 %count) {
  %from.end = add i64 %from, %count
  %part = call ptr @PyList_GetSlice(ptr %source, i64 %from, i64 %from.end)
  %missing = icmp eq ptr %part, null
  br i1 %missing, label %raised, label %copy
copy:
  %to.end = add i64 %to, %count
  %status = call i32 @PyList_SetSlice(ptr %target, i64 %to, i64 %to.end, ptr %part)
  call void @release(ptr %part)
  %failed = icmp ne i32 %status, 0
  ret i1 %failed
raised:
  ret i1 true
}

; Charges for a frame that takes the account past the limit, unless dropped text makes room.
define i1 @charge(i64 %bytes) cold {
  %argument = alloca ptr
  %boxed = call ptr @PyLong_FromLongLong(i64 %bytes)
  store ptr %boxed, ptr %argument
  %result = call ptr @call_python(ptr @py.charge, ptr %argument, i64 1)
  %raised = call i1 @discard(ptr %result)
  ret i1 %raised
}

; Entering and leaving native code. Throughout the runtime, a result of true or null means that
; Python has raised an exception, which stays pending while the native calls return.

@host_stack = internal global ptr null
@program_stack = internal global ptr null

; Calls the function on another stack, and notes in %left where this one ends.
define internal ptr @switch_stack(ptr %stack, ptr %left, ptr %function, ptr %a, ptr %b, i64 %c) noinline optnone "frame-pointer"="all" {
  ; A slot of unknown size makes LLVM address this frame without the stack pointer.
  %size = and i64 %c, 1
  %slot = alloca i8, i64 %size
  %here = call ptr @llvm.stacksave.p0()
  store ptr %here, ptr %left
  call void @llvm.stackrestore.p0(ptr %stack)
  %result = call ptr %function(ptr %a, ptr %b, i64 %c, ptr null)
  call void @llvm.stackrestore.p0(ptr %here)
  ret ptr %result
}

; Calls a function of Python's on the thread's own stack. From 3.14 on, Python takes any other for
; one that is about to overflow, and puts off freeing a container for as long as it is there.
define void @on_host_stack(ptr %function, ptr %a, ptr %b, i64 %c) {
  %stack = load ptr, ptr @host_stack
  call ptr @switch_stack(ptr %stack, ptr @program_stack, ptr %function, ptr %a, ptr %b, i64 %c)
  ret void
}

; Drops a reference to what may be a container.
define void @release(ptr %object) {
  call void @on_host_stack(ptr @Py_DecRef, ptr %object, ptr null, i64 0)
  ret void
}

; Runs a region on the program's own stack.
define ptr @enter(ptr %stack, ptr %region, ptr %frame, ptr %outbox, i64 %depth) {
  %next = call ptr @switch_stack(ptr %stack, ptr @host_stack, ptr %region, ptr %frame, ptr %outbox, i64 %depth)
  ret ptr %next
}

; Calls a Python function, on the thread's own stack as Python expects, and drops the arguments.
; An argument is null if there was no memory to make it.
define ptr @call_python(ptr %function, ptr %arguments, i64 %count) {
entry:
  br label %inspect
inspect:
  %seen = phi i64 [0, %entry], [%seen.next, %inspect.one]
  %all.seen = icmp eq i64 %seen, %count
  br i1 %all.seen, label %call, label %inspect.one
inspect.one:
  %seen.at = getelementptr ptr, ptr %arguments, i64 %seen
  %argument = load ptr, ptr %seen.at
  %seen.next = add i64 %seen, 1
  %missing = icmp eq ptr %argument, null
  br i1 %missing, label %drop, label %inspect
call:
  %stack = load ptr, ptr @host_stack
  %returned = call ptr @switch_stack(ptr %stack, ptr @program_stack, ptr @PyObject_VectorcallDict, ptr %function, ptr %arguments, i64 %count)
  br label %drop
drop:
  %result = phi ptr [null, %inspect.one], [%returned, %call], [%result, %drop.one]
  %dropped = phi i64 [0, %inspect.one], [0, %call], [%dropped.next, %drop.one]
  %all.dropped = icmp eq i64 %dropped, %count
  br i1 %all.dropped, label %done, label %drop.one
drop.one:
  %dropped.at = getelementptr ptr, ptr %arguments, i64 %dropped
  %used = load ptr, ptr %dropped.at
  call void @release(ptr %used)
  %dropped.next = add i64 %dropped, 1
  br label %drop
done:
  ret ptr %result
}

; Drops a result that is not needed.
define i1 @discard(ptr %result) {
  call void @release(ptr %result)
  %raised = icmp eq ptr %result, null
  ret i1 %raised
}

; The body of a thread. Every few milliseconds it raises the stack limit to the highest address,
; which calls and loops take as the sign to poll. It ends when its pipe can be read.
define ptr @tick(ptr %pipe) {
entry:
  br label %wait
wait:
  %ready = call i32 @poll(ptr %pipe, i64 1, i32 5)
  store volatile i64 -1, ptr @stack_limit
  %stop = icmp sgt i32 %ready, 0
  br i1 %stop, label %done, label %wait
done:
  ret ptr null
}

; Lets Python see signals, other threads and the time limit. It saves the general registers
; itself, so that a loop need not. `preserve_allcc` would promise the vector registers too, but on
; x86 LLVM clears their upper halves after it has restored them.
define preserve_mostcc i1 @answer_tick() cold {
  %floor = load i64, ptr @stack_floor
  store volatile i64 %floor, ptr @stack_limit
  %result = call ptr @call_python(ptr @py.poll, ptr null, i64 0)
  %raised = call i1 @discard(ptr %result)
  ret i1 %raised
}

; Notes why the program stops. The code has the quad and the reason; see state.py.
define void @fail(i64 %code) cold nomerge {
  store i64 %code, ptr @failure
  ret void
}

define void @fail_with(i64 %code, i64 %value, i64 %size) cold nomerge {
  store i64 %code, ptr @failure
  store i64 %size, ptr getelementptr (i64, ptr @failure, i64 1)
  store i64 %value, ptr getelementptr (i64, ptr @failure, i64 2)
  ret void
}

; Each caller adds its call on the way out, so the call stack costs nothing until it is needed.
define void @unwind(i64 %site) cold nomerge {
  %count = load i64, ptr getelementptr (i64, ptr @failure, i64 3)
  %at = getelementptr i32, ptr @call_sites, i64 %count
  %short = trunc i64 %site to i32
  store i32 %short, ptr %at
  %more = add i64 %count, 1
  store i64 %more, ptr getelementptr (i64, ptr @failure, i64 3)
  ret void
}

; Adds the tail calls that took a function from one depth to another.
define void @unwind_rounds(ptr %sites, i64 %first, i64 %last) cold {
entry:
  br label %test
test:
  %depth = phi i64 [%last, %entry], [%outer, %add]
  %finished = icmp eq i64 %depth, %first
  br i1 %finished, label %done, label %add
add:
  %outer = sub i64 %depth, 1
  %at = getelementptr i32, ptr %sites, i64 %outer
  %short = load i32, ptr %at
  %site = zext i32 %short to i64
  call void @unwind(i64 %site)
  br label %test
done:
  ret void
}

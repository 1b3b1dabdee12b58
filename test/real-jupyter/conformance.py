"""Jupyter's own suite for kernels, with a sample for each of its tests, and its manager's interrupt and restart."""

import unittest

import jupyter_kernel_test


class Gluepad(jupyter_kernel_test.KernelTests):
    kernel_name = "gluepad"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = 'console.log("hello, world")'
    code_stderr = 'console.error("oops")'
    completion_samples = [{"text": "Matrix.ident", "matches": ["identity"]}]
    complete_code_samples = ["1", "const a: number = 1", "function f() {}", "plot?", "%who"]
    incomplete_code_samples = ["function f() {", "mat([[1, 2],", "`text", "1 +"]
    invalid_code_samples = ["1 +* 2", "const = 3"]
    code_page_something = "plot?"
    code_generate_error = 'throw new Error("oops")'
    code_execute_result = [
        {"code": "1 + 2 + 3", "result": "6"},
        {"code": "vec(1, 2) * vec(3, 4)", "result": "11"},
        {"code": "Matrix.identity(2)", "mime": "text/html"},
    ]
    code_display_data = [
        {"code": 'display(html("<b>bold</b>"))', "mime": "text/html"},
        {"code": "display(Channel.zeros(4, 4))", "mime": "image/png"},
        {"code": "display(plot([1, 4, 9]))", "mime": "image/svg+xml"},
    ]
    code_history_pattern = "1 + 2*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "readImage"
    code_clear_output = "clearOutput()"

    def test_with_manager_interrupt_and_restart(self) -> None:
        self.flush_channels()
        self.kc.execute('var before = 1; console.log("looping"); for (;;);')
        while self.kc.get_iopub_msg(timeout=60)["msg_type"] != "stream":
            pass
        self.km.interrupt_kernel()
        self.assertEqual(self.get_non_kernel_info_reply(timeout=60)["content"]["status"], "error")
        self.km.restart_kernel()
        self.kc.wait_for_ready(timeout=60)
        reply = self.kc.execute("before", reply=True, timeout=60)["content"]
        self.assertEqual((reply["ename"], reply["execution_count"]), ("ReferenceError", 1))


if __name__ == "__main__":
    unittest.main(verbosity=2)

;;; emacs.el --- Tries the Emacs set-up of docs/editors.md  -*- lexical-binding: t -*-

;; With calint on the PATH: emacs --batch --load .ci/emacs.el

(require 'cl-lib)
(package-initialize)
(require 'eglot)

(defun ci-use-documented-set-up ()
  (with-temp-buffer
    (insert-file-contents "docs/editors.md")
    (re-search-forward "^```elisp\n\\(\\(?:.*\n\\)*?\\)```")
    (eval (read (concat "(progn " (match-string 1) ")")) t)))

(defun ci-await (what holds)
  "Run the editor until HOLDS returns non-nil.  Batch mode has no idle timers to send changes."
  (let ((deadline (time-add nil 60)))
    (while (not (funcall holds))
      (when (time-less-p deadline nil)
        (error "Gave up waiting for %s, with %S" what (ci-findings)))
      (eglot--signal-textDocument/didChange)
      (accept-process-output nil 0.05)
      (flymake-start))))

(defun ci-findings ()
  (mapcar (lambda (found) (buffer-substring-no-properties (flymake-diagnostic-beg found) (flymake-diagnostic-end found)))
          (flymake-diagnostics)))

(defun ci-visit (path)
  (find-file path)
  ;; `eglot-ensure' connects after the present command.
  (run-hooks 'post-command-hook)
  (ci-await "the server" #'eglot-managed-p))

(defun ci-pick-action (title)
  "Choose the code action at point whose title starts with TITLE, as a user would."
  (cl-letf (((symbol-function 'completing-read)
             (lambda (_prompt choices &rest _) (car (all-completions title choices))))
            (last-nonmenu-event ?\r))
    (eglot-code-actions (point) (point) nil t)))

(defun ci-bytes (path)
  (with-temp-buffer
    (set-buffer-multibyte nil)
    (insert-file-contents-literally path)
    (buffer-string)))

(defun ci-calendar (location)
  (encode-coding-string
   (concat "BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:-//Example//Editor//EN\nBEGIN:VEVENT\nUID:a@example.com\n"
           "DTSTAMP:20260101T000000Z\nSUMMARY:Review\nDTSTART:20260105T100000Z\nLOCATION:" location
           "\nEND:VEVENT\nEND:VCALENDAR\n")
   'utf-8-dos))

(defun ci-try-quick-fix (path)
  (let ((coding-system-for-write 'no-conversion))
    (write-region (ci-calendar "🎉 Hall, east") nil path))
  (ci-visit path)
  ;; Only the comma: Eglot sends LF, and that must not become a finding.
  (ci-await "the diagnostic" (lambda () (equal (ci-findings) '(","))))
  (goto-char (flymake-diagnostic-beg (car (flymake-diagnostics))))
  (ci-pick-action "Escape")
  (ci-await "the diagnostic to go" (lambda () (null (ci-findings))))
  (save-buffer)
  (cl-assert (equal (ci-bytes path) (ci-calendar "🎉 Hall\\, east")) t))

(defun ci-try-waiver ()
  (search-forward "east")
  (insert "; upstairs")
  (ci-await "the new diagnostic" (lambda () (equal (ci-findings) '(";"))))
  (search-backward ";")
  (ci-pick-action "Waive")
  (ci-await "the waived diagnostic to go" (lambda () (null (ci-findings))))
  (cl-assert (string-search "uid: a@example.com" (ci-bytes "calint.yaml"))))

(defun ci-try-new-file (path)
  (ci-visit path)
  (completion-at-point)
  (save-buffer)
  (cl-assert (string-match-p "\\`BEGIN:VCALENDAR\r\n[^$]*END:VCALENDAR\r\n\\'" (ci-bytes path)) t)
  (cl-assert (zerop (call-process "calint" nil nil nil "check" "--isolated" "--deny-warnings" path))))

(let ((folder (make-temp-file "calint-" t))
      (make-backup-files nil)
      (inhibit-message t))
  (unwind-protect
      (progn
        (ci-use-documented-set-up)
        (ci-try-quick-fix (expand-file-name "team.ics" folder))
        (ci-try-waiver)
        (ci-try-new-file (expand-file-name "new.ics" folder)))
    (eglot-shutdown-all)
    (delete-directory folder t)))
(message "emacs: diagnostics and a quick fix in a CRLF file, a waiver and a new calendar work")

name: calint
description: Check calendars (iCalendar, xCal and jCal), and annotate the faults.
branding:
  icon: calendar
  color: green

inputs:
  paths:
    description: Files, folders or feed URLs, one on each line.
    default: .
  args:
    description: More flags for `calint check`, separated by spaces, such as `--profile strict --deny-warnings`.
    default: ''
  headers:
    description: 'Headers for the feed URLs, one `Name: value` on each line. They may hold secrets.'
    default: ''
  output-format:
    description: One of github, sarif, junit, gitlab, json, html, concise and full.
    default: github
  output-file:
    description: Write the report to this file in place of the log.
    default: ''
  from-source:
    description: With `true`, build calint even where a release has a binary of this version.
    default: 'false'

runs:
  using: composite
  steps:
    - id: source
      name: Download calint, if it has been released
      shell: bash
      env:
        CALINT_RELEASES: ${{ github.server_url }}/${{ github.action_repository }}/releases/download
        CALINT_FROM_SOURCE: ${{ inputs.from-source == 'true' || github.action_repository == '' }}
      run: |
        cd "$GITHUB_ACTION_PATH"
        binary=$RUNNER_TEMP/calint/bin/calint
        if [ "$RUNNER_OS" = Windows ]; then binary+=.exe; fi
        status=1
        if [ "$CALINT_FROM_SOURCE" != true ]; then
          packaging/download "$CALINT_RELEASES" "$binary" && status=0 || status=$?
        fi
        if [ "$status" -gt 1 ]; then exit "$status"; fi
        if [ "$status" = 1 ]; then echo "hash=$(packaging/describe source)" >> "$GITHUB_OUTPUT"; fi

    - id: cache
      name: Restore the binary
      if: steps.source.outputs.hash != ''
      uses: actions/cache/restore@9255dc7a253b0ccc959486e2bca901246202afeb # v5.0.1
      with:
        path: ${{ runner.temp }}/calint
        key: calint-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.hash }}

    - name: Build calint
      if: steps.source.outputs.hash != '' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --force --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/calint"

    # Saved before the check, as a job that fails would not save it afterwards.
    - name: Save the binary
      if: steps.source.outputs.hash != '' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@9255dc7a253b0ccc959486e2bca901246202afeb # v5.0.1
      with:
        path: ${{ runner.temp }}/calint
        key: ${{ steps.cache.outputs.cache-primary-key }}

    - name: Check calendars
      shell: bash
      # Inputs reach the script as variables, so that none is ever run as shell code.
      env:
        CALINT_PATHS: ${{ inputs.paths }}
        CALINT_ARGS: ${{ inputs.args }}
        CALINT_HEADERS: ${{ inputs.headers }}
        CALINT_FORMAT: ${{ inputs.output-format }}
        CALINT_OUTPUT: ${{ inputs.output-file }}
      run: |
        set -f
        command=("$RUNNER_TEMP/calint/bin/calint" check --output-format "$CALINT_FORMAT" $CALINT_ARGS)
        # In a file that only this user can read, as a command line is open to every process.
        if [ -n "$CALINT_HEADERS" ]; then
          headers=$(mktemp "$RUNNER_TEMP/headers.XXXXXX")
          trap 'rm -f "$headers"' EXIT
          printf '%s\n' "$CALINT_HEADERS" > "$headers"
          command+=(--header "@$headers")
        fi
        command+=(--)
        while IFS= read -r path; do
          if [ -n "$path" ]; then command+=("$path"); fi
        done <<< "$CALINT_PATHS"
        if [ -n "$CALINT_OUTPUT" ]; then exec > "$CALINT_OUTPUT"; fi
        "${command[@]}"

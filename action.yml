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
  output-format:
    description: One of github, sarif, junit, gitlab, json, concise and full.
    default: github
  output-file:
    description: Write the report to this file in place of the log.
    default: ''

runs:
  using: composite
  steps:
    - id: source
      name: Identify this version of calint
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        hash=$(find Cargo.lock Cargo.toml build.rs rules src -type f | LC_ALL=C sort | xargs cat | git hash-object --stdin)
        echo "hash=$hash" >> "$GITHUB_OUTPUT"

    - id: cache
      name: Restore the binary
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/calint
        key: calint-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.hash }}

    - name: Build calint
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/calint"

    # Saved before the check, as a job that fails would not save it afterwards.
    - name: Save the binary
      if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/calint
        key: ${{ steps.cache.outputs.cache-primary-key }}

    - name: Check calendars
      shell: bash
      # Inputs reach the script as variables, so that none is ever run as shell code.
      env:
        CALINT_PATHS: ${{ inputs.paths }}
        CALINT_ARGS: ${{ inputs.args }}
        CALINT_FORMAT: ${{ inputs.output-format }}
        CALINT_OUTPUT: ${{ inputs.output-file }}
      run: |
        set -f
        command=("$RUNNER_TEMP/calint/bin/calint" check --output-format "$CALINT_FORMAT" $CALINT_ARGS --)
        while IFS= read -r path; do
          if [ -n "$path" ]; then command+=("$path"); fi
        done <<< "$CALINT_PATHS"
        if [ -n "$CALINT_OUTPUT" ]; then exec > "$CALINT_OUTPUT"; fi
        "${command[@]}"

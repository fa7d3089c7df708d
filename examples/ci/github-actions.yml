# A go/no-go each Monday and on each pull request. Save it as .github/workflows/go-no-go.yml.
# It needs a plan.toml that reads bugs.csv, and the packages from `dotnet pack` in the folder tools.
name: Go or no-go

on:
  schedule:
    - cron: "0 6 * * 1"
  pull_request:
  workflow_dispatch:

permissions:
  contents: read
  issues: read
  pull-requests: write

jobs:
  check:
    runs-on: ubuntu-latest
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet tool install --global ReleaseActors --source tools
      - run: release-actors pull "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" --tracker github --query bug --out bugs.csv
      # A no-go exits 4, which fails the job. The steps after it still publish the answer.
      - run: release-actors check plan.toml --markdown go-no-go.md --report go-no-go.html
      - if: ${{ !cancelled() && hashFiles('go-no-go.md') != '' }}
        run: cat go-no-go.md >> "$GITHUB_STEP_SUMMARY"
      # A fork's token may not comment.
      - if: ${{ !cancelled() && hashFiles('go-no-go.md') != '' && github.event.pull_request.head.repo.full_name == github.repository }}
        run: gh pr comment "$NUMBER" --body-file go-no-go.md --edit-last --create-if-none
        env:
          NUMBER: ${{ github.event.pull_request.number }}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: go-no-go
          path: go-no-go.html

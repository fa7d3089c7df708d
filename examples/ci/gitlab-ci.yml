# A go/no-go on a schedule and on each merge request. Add it to .gitlab-ci.yml.
# It needs a plan.toml that reads bugs.csv, the packages from `dotnet pack` in the folder tools, and a masked variable
# GITLAB_TOKEN: a project access token with the scope api, or read_api if it need not comment.
go-no-go:
  image: mcr.microsoft.com/dotnet/sdk:10.0
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule" || $CI_PIPELINE_SOURCE == "merge_request_event"
  before_script:
    - dotnet tool install --global ReleaseActors --source tools
    - export PATH="$PATH:$HOME/.dotnet/tools"
  script:
    - release-actors pull "$CI_PROJECT_URL" --tracker gitlab --query bug --out bugs.csv
    # A no-go exits 4, which fails the job.
    - release-actors check plan.toml --markdown go-no-go.md --report go-no-go.html
  after_script:
    - |
      if [ -n "$CI_MERGE_REQUEST_IID" ] && [ -f go-no-go.md ]; then
        curl --fail --silent --show-error --header "PRIVATE-TOKEN: $GITLAB_TOKEN" --data-urlencode body@go-no-go.md \
          "$CI_API_V4_URL/projects/$CI_PROJECT_ID/merge_requests/$CI_MERGE_REQUEST_IID/notes"
      fi
  artifacts:
    when: always
    paths: [go-no-go.html]

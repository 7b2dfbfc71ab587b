AWSTemplateFormatVersion: "2010-09-09"
Transform: [AWS::LanguageExtensions, AWS::Serverless-2016-10-31]
Description: Staffroom, staff accounts that start and end on time

Metadata:
  # W1030 checks the empty default of an optional ARN even where a condition leaves it unused.
  cfn-lint: { config: { ignore_checks: [W1030] } }

Parameters:
  Institution:
    Type: String
    AllowedPattern: "[ -~]+"
    Description: The name on every page and mail, with whatever is not ASCII percent-encoded
  TimeZone: { Type: String, AllowedPattern: "[A-Za-z0-9_+/-]+", Description: The IANA zone that dates belong to }
  FormerTimeZone: { Type: String, Default: "", Description: The zone that the stack had before this one }
  Sender:
    Type: String
    AllowedPattern: "[a-z0-9._+-]+@[a-z0-9.-]+"
    Description: The address that mail comes from, in lower case and verified in SES
  AlarmEmail: { Type: String, AllowedPattern: ".+@.+", Description: Where alarms go }
  InvitationHours: { Type: Number, Default: 48, MinValue: 1, MaxValue: 720, Description: How long an invitation lasts }
  SesRate: { Type: Number, Default: 1, MinValue: 1, MaxValue: 100000, Description: Mails a second that SES allows }
  LogDays: { Type: Number, Default: 90, AllowedValues: [7, 14, 30, 60, 90, 180, 365, 731], Description: How long logs are kept }
  DomainName: { Type: String, Default: "", AllowedPattern: "[a-z0-9.-]*", Description: An optional host name of your own. Changing it stops every passkey working }
  CertificateArn: { Type: String, Default: "", Description: Its ACM certificate in this region }
  ReserveConcurrency:
    Type: String
    Default: "true"
    AllowedValues: ["true", "false"]
    Description: Whether to cap background functions, which the Lambda quota of a new account does not allow
  RestoredTable: { Type: String, Default: "", Description: A table to use in place of the stack's own }
  RestoredTableStream: { Type: String, Default: "", Description: The ARN of that table's stream }
  RetainedSecret: { Type: String, Default: "", Description: The ARN of a secret to use in place of the stack's own }
  SigningKeySeries: { Type: Number, Default: 1, MinValue: 1, MaxValue: 65535, Description: Raise it to replace every signing key at once }

Conditions:
  HasDomain: !Not [!Equals [!Ref DomainName, ""]]
  Reserves: !Equals [!Ref ReserveConcurrency, "true"]
  Restored: !Not [!Equals [!Ref RestoredTable, ""]]
  HasRetainedSecret: !Not [!Equals [!Ref RetainedSecret, ""]]

Mappings:
  # ANY lets HEAD follow GET, and a wrong method get the function's own 405.
  # Whatever is not listed goes to Session.
  Routes:
    ListStaff:
      Keys: ["ANY /api/v1/staff", "ANY /api/v1/staff/{id}", "ANY /api/v1/staff/{id}/events", "ANY /api/v1/staff/{id}/sign-ins",
             "ANY /settings/staff", "ANY /settings/staff/{id}", "ANY /settings/staff/{id}/sign-ins"]
    CreateStaff:
      Keys: ["POST /api/v1/staff", "ANY /settings/staff/new"]
    UpdateStaff:
      Keys: ["PATCH /api/v1/staff/{id}", "ANY /settings/staff/{id}/edit", "ANY /settings/staff/{id}/last-day"]
    InviteStaff:
      Keys: ["ANY /api/v1/staff/{id}/invitation", "ANY /settings/staff/{id}/invitation",
             "ANY /api/v1/staff/{id}/reset-sign-in", "ANY /settings/staff/{id}/reset-sign-in",
             "ANY /api/v1/staff/{id}/sign-out", "ANY /settings/staff/{id}/sign-out"]
    ActivateStaff:
      Keys: ["ANY /api/v1/staff/{id}/activate", "ANY /settings/staff/{id}/activate"]
    SuspendStaff:
      Keys: ["ANY /api/v1/staff/{id}/suspend", "ANY /settings/staff/{id}/suspend",
             "ANY /api/v1/staff/{id}/erase", "ANY /settings/staff/{id}/erase"]
    ReactivateStaff:
      Keys: ["ANY /api/v1/staff/{id}/reactivate", "ANY /settings/staff/{id}/reactivate"]
    ExportStaff:
      Keys: ["ANY /api/v1/exports", "ANY /api/v1/exports/{id}", "ANY /settings/exports", "ANY /settings/exports/{proxy+}"]
    ImportStaff:
      Keys: ["ANY /api/v1/imports", "ANY /api/v1/imports/{proxy+}", "ANY /settings/imports/{proxy+}",
             "ANY /api/v1/feeds", "ANY /api/v1/feeds/{proxy+}", "ANY /settings/feeds", "ANY /settings/feeds/{proxy+}"]
    BulkStaff:
      Keys: ["ANY /api/v1/bulk-actions", "ANY /api/v1/bulk-actions/{proxy+}", "ANY /settings/bulk", "ANY /settings/bulk/{proxy+}"]
    Upcoming:
      Keys: ["ANY /api/v1/overview", "ANY /api/v1/unused-accounts", "ANY /settings/timeline", "ANY /settings/unused-accounts",
             "ANY /api/v1/retention", "ANY /settings/retention"]
    Reviews:
      Keys: ["ANY /api/v1/reviews", "ANY /api/v1/reviews/{proxy+}", "ANY /reviews", "ANY /reviews/{proxy+}"]
    Sponsored:
      Keys: ["ANY /api/v1/sponsored", "ANY /api/v1/sponsored/{proxy+}", "ANY /sponsored", "ANY /sponsored/{proxy+}",
             "ANY /api/v1/approvals", "ANY /api/v1/approvals/{proxy+}", "ANY /approvals"]
    Oidc:
      Keys: ["ANY /.well-known/openid-configuration", "ANY /oidc/{proxy+}", "ANY /sign-out/application",
             "ANY /api/v1/apps", "ANY /api/v1/apps/{client_id}", "ANY /api/v1/apps/{client_id}/secret",
             "ANY /settings/apps", "ANY /settings/apps/{proxy+}"]
    Webhooks:
      Keys: ["ANY /api/v1/webhooks", "ANY /api/v1/webhooks/{id}", "ANY /api/v1/webhooks/{id}/missed",
             "ANY /settings/webhooks", "ANY /settings/webhooks/{proxy+}"]
    Connectors:
      Keys: ["ANY /api/v1/connectors", "ANY /api/v1/connectors/{proxy+}", "ANY /settings/connectors", "ANY /settings/connectors/{proxy+}",
             "ANY /api/v1/staff/{id}/accounts", "ANY /api/v1/staff/{id}/accounts/{connector_id}", "ANY /settings/staff/{id}/accounts/{proxy+}"]
    IdentityProviders:
      Keys: ["ANY /api/v1/identity-providers", "ANY /api/v1/identity-providers/{id}", "ANY /api/v1/invitation-settings",
             "ANY /settings/sign-in", "ANY /settings/sign-in/{proxy+}", "ANY /sign-in/with/{id}", "ANY /sign-in/callback",
             "ANY /api/v1/sign-in-settings", "ANY /account/providers", "ANY /account/providers/{id}/link", "ANY /account/providers/{id}/prove"]
    Passkeys:
      Keys: ["ANY /passkeys/{proxy+}", "ANY /account/passkeys/{proxy+}", "ANY /api/v1/me/passkeys", "ANY /api/v1/me/passkeys/{proxy+}"]
    Confirm:
      Keys: ["ANY /api/v1/confirm/{token}", "ANY /api/v1/verify/{token}", "ANY /confirm/{token}", "ANY /verify/{token}",
             "ANY /api/v1/reset/{token}", "ANY /reset/{token}", "ANY /api/v1/confirm/{token}/renew", "ANY /confirm/{token}/renew"]
    Session:
      Keys: ["ANY /api/v1/sessions", "ANY /api/v1/me", "ANY /sign-in", "ANY /assets/{name}"]
    Settings:
      Keys: ["ANY /api/v1/roles", "ANY /api/v1/roles/{name}", "ANY /settings/roles", "ANY /settings/roles/{proxy+}",
             "ANY /api/v1/fields", "ANY /api/v1/fields/{name}", "ANY /settings/fields", "ANY /settings/fields/{proxy+}",
             "ANY /api/v1/api-keys", "ANY /api/v1/api-keys/{id}", "ANY /settings/api-keys", "ANY /settings/api-keys/{proxy+}",
             "ANY /api/v1/scopes", "ANY /api/v1/scopes/{proxy+}", "ANY /settings/scopes", "ANY /settings/scopes/{proxy+}",
        "ANY /api/v1/institution", "ANY /api/v1/institution/logo", "ANY /settings/institution",
        "ANY /api/v1/events", "ANY /settings/log", "ANY /settings/leavers", "ANY /api/v1/sign-ins", "ANY /settings/sign-ins", "ANY /settings"]
    Scim:
      Keys: ["ANY /scim/{proxy+}"]

  Lanes:
    RunJobs: { BatchSize: 100, Filter: '{"dynamodb":{"NewImage":{"wake":{"S":["urgent"]}}}}' }
    RunBulkJobs: { BatchSize: 100, Filter: '{"dynamodb":{"NewImage":{"wake":{"S":["bulk"]}}}}' }

Globals:
  Function:
    Runtime: provided.al2023
    Architectures: [x86_64]
    Handler: bootstrap
    MemorySize: 512
    # Inside API Gateway's 30 seconds.
    Timeout: 29
    LoggingConfig: { LogGroup: !Ref FunctionLog }
    Environment:
      Variables:
        STAFFROOM_TABLE: !If [Restored, !Ref RestoredTable, !Ref Table]
        # Not Api.ApiEndpoint, which costs each function a call that API Gateway throttles.
        STAFFROOM_BASE_URL: !If [HasDomain, !Sub "https://${DomainName}", !Sub "https://${Api}.execute-api.${AWS::Region}.${AWS::URLSuffix}"]
        STAFFROOM_INSTITUTION: !Ref Institution
        STAFFROOM_TIME_ZONE: !Ref TimeZone
        STAFFROOM_INVITATION_HOURS: !Ref InvitationHours

Resources:
  # ---- Data

  # deploy turns on deletion protection after the first success. Here it would block a rollback.
  Table:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions:
        - { AttributeName: pk, AttributeType: S }
        - { AttributeName: sk, AttributeType: S }
        - { AttributeName: list_pk, AttributeType: S }
        - { AttributeName: list_sk, AttributeType: S }
        - { AttributeName: due_pk, AttributeType: S }
        - { AttributeName: due_sk, AttributeType: S }
        - { AttributeName: invitation_pk, AttributeType: S }
        - { AttributeName: invitation_sk, AttributeType: S }
      KeySchema: [{ AttributeName: pk, KeyType: HASH }, { AttributeName: sk, KeyType: RANGE }]
      GlobalSecondaryIndexes:
        - IndexName: lists
          KeySchema: [{ AttributeName: list_pk, KeyType: HASH }, { AttributeName: list_sk, KeyType: RANGE }]
          Projection: { ProjectionType: ALL }
        - IndexName: due
          KeySchema: [{ AttributeName: due_pk, KeyType: HASH }, { AttributeName: due_sk, KeyType: RANGE }]
          Projection: { ProjectionType: ALL }
        - IndexName: invitations
          KeySchema: [{ AttributeName: invitation_pk, KeyType: HASH }, { AttributeName: invitation_sk, KeyType: RANGE }]
          Projection: { ProjectionType: ALL }
      TimeToLiveSpecification: { AttributeName: ttl, Enabled: true }
      StreamSpecification: { StreamViewType: NEW_IMAGE }
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true }

  # Encrypts what the table must not give away. Only `staffroom secret rotate` may change its value,
  # so never edit these properties: CloudFormation could generate another.
  Secret:
    Type: AWS::SecretsManager::Secret
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      Description: Encrypts part of the table of Staffroom. Keep it, unchanged, as long as that table or a backup.
      GenerateSecretString: { PasswordLength: 64, ExcludePunctuation: true }

  # Each signing key is a version of this, added by the first function that needs it.
  SigningKeys:
    Type: AWS::SecretsManager::Secret
    Properties:
      Description: The keys that sign ID tokens and logout tokens for Staffroom.
      SecretString: Each key is a version of this secret.

  Bucket:
    Type: AWS::S3::Bucket
    Properties:
      PublicAccessBlockConfiguration:
        { BlockPublicAcls: true, BlockPublicPolicy: true, IgnorePublicAcls: true, RestrictPublicBuckets: true }
      LifecycleConfiguration:
        Rules:
          - { Prefix: exports/, ExpirationInDays: 1, AbortIncompleteMultipartUpload: { DaysAfterInitiation: 1 }, Status: Enabled }
          # An import lasts a day, and may be applied in its last minute.
          - { Prefix: imports/, ExpirationInDays: 2, Status: Enabled }
          - { Prefix: feeds/, ExpirationInDays: 31, Status: Enabled }

  BucketPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref Bucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt Bucket.Arn, !Sub "${Bucket.Arn}/*"]
            Condition: { Bool: { aws:SecureTransport: "false" } }

  # ---- Permissions. Every function has a role of its own, made of those that it names.

  Fn::ForEach::TablePermissions:
    - Action
    - [GetItem, BatchGetItem, Query, Scan, PutItem, DeleteItem, ConditionCheckItem]
    - ${Action}:
        Type: AWS::IAM::ManagedPolicy
        Properties:
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: !Sub dynamodb:${Action}
                Resource:
                  - !Sub
                    - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
                    - Name: !If [Restored, !Ref RestoredTable, !Ref Table]
                  - !Sub
                    - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}/index/*
                    - Name: !If [Restored, !Ref RestoredTable, !Ref Table]

  # Loading the staff index, and queueing the one job that writes a new snapshot of it. It also lets
  # ListStaff, which may write nothing else, note the use of an API key.
  UseIndex:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - { Effect: Allow, Action: s3:GetObject, Resource: !Sub "${Bucket.Arn}/index/*" }
          - Effect: Allow
            Action: dynamodb:PutItem
            Resource: !Sub
              - arn:${AWS::Partition}:dynamodb:${AWS::Region}:${AWS::AccountId}:table/${Name}
              - Name: !If [Restored, !Ref RestoredTable, !Ref Table]
            Condition: { "ForAllValues:StringEquals": { dynamodb:LeadingKeys: ["job#snapshot", "key_uses"] } }

  ReadSecret:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: secretsmanager:GetSecretValue
            Resource: !If [HasRetainedSecret, !Ref RetainedSecret, !GetAtt Secret.Id]

  UseSigningKeys:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: [secretsmanager:GetSecretValue, secretsmanager:PutSecretValue]
            Resource: !GetAtt SigningKeys.Id

  RunningJobs:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: [dynamodb:DescribeStream, dynamodb:GetRecords, dynamodb:GetShardIterator]
            Resource: !If [Restored, !Ref RestoredTableStream, !GetAtt Table.StreamArn]
          # This action cannot be limited to a resource.
          - { Effect: Allow, Action: dynamodb:ListStreams, Resource: "*" }
          - { Effect: Allow, Action: sqs:SendMessage, Resource: !GetAtt DeadLetters.Arn }
          - { Effect: Allow, Action: sqs:SendMessage, Resource: !GetAtt Calls.Arn }
          # The identity may be the address or its domain. The sandbox checks the recipient's too.
          - Effect: Allow
            Action: ses:SendEmail
            Resource: !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:identity/*
            Condition: { StringEquals: { ses:FromAddress: !Ref Sender } }
          - Effect: Allow
            Action: ses:SendEmail
            Resource: !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:configuration-set/${ConfigurationSet}
          - Effect: Allow
            Action: [scheduler:CreateSchedule, scheduler:DeleteSchedule]
            Resource: !Sub arn:${AWS::Partition}:scheduler:${AWS::Region}:${AWS::AccountId}:schedule/${ScheduleGroup}/*
          - Effect: Allow
            Action: iam:PassRole
            Resource: !GetAtt ScheduleRole.Arn
            Condition: { StringEquals: { iam:PassedToService: scheduler.amazonaws.com } }

  # ---- The HTTP API. It refers to no function, so the functions can be told its address.

  Api:
    Type: AWS::ApiGatewayV2::Api
    Properties:
      Name: !Ref AWS::StackName
      ProtocolType: HTTP
      DisableExecuteApiEndpoint: !If [HasDomain, true, false]

  Stage:
    Type: AWS::ApiGatewayV2::Stage
    Properties:
      ApiId: !Ref Api
      StageName: $default
      AutoDeploy: true
      DefaultRouteSettings: { ThrottlingRateLimit: 200, ThrottlingBurstLimit: 400 }
      AccessLogSettings:
        DestinationArn: !GetAtt GatewayLog.Arn
        # The route's pattern, never the path, which may hold a token.
        Format: >-
          {"request_id":"$context.requestId","time":"$context.requestTime","ip":"$context.identity.sourceIp",
          "method":"$context.httpMethod","route":"$context.routeKey","status":"$context.status",
          "ms":"$context.responseLatency","error":"$context.integrationErrorMessage"}

  Fn::ForEach::HttpFunctions:
    - Function
    - [ListStaff, CreateStaff, UpdateStaff, InviteStaff, ActivateStaff, SuspendStaff, ReactivateStaff,
       ExportStaff, ImportStaff, BulkStaff, Upcoming, Sponsored, Reviews, Oidc, Webhooks, Connectors, IdentityProviders, Passkeys,
       Confirm, Session, Settings, Scim]
    - ${Function}Integration:
        Type: AWS::ApiGatewayV2::Integration
        Properties:
          ApiId: !Ref Api
          IntegrationType: AWS_PROXY
          IntegrationUri: !GetAtt [!Ref Function, Arn]
          PayloadFormatVersion: "2.0"
      ${Function}Permission:
        Type: AWS::Lambda::Permission
        Properties:
          Action: lambda:InvokeFunction
          FunctionName: !GetAtt [!Ref Function, Arn]
          Principal: apigateway.amazonaws.com
          SourceArn: !Sub arn:${AWS::Partition}:execute-api:${AWS::Region}:${AWS::AccountId}:${Api}/*
      Fn::ForEach::Routes:
        - Key
        - !FindInMap [Routes, !Ref Function, Keys]
        - Route&{Key}:
            Type: AWS::ApiGatewayV2::Route
            Properties:
              ApiId: !Ref Api
              RouteKey: !Ref Key
              Target: !Join [/, [integrations, { Ref: !Sub "${Function}Integration" }]]

  DefaultRoute:
    Type: AWS::ApiGatewayV2::Route
    Properties: { ApiId: !Ref Api, RouteKey: $default, Target: !Join [/, [integrations, !Ref SessionIntegration]] }

  Domain:
    Type: AWS::ApiGatewayV2::DomainName
    Condition: HasDomain
    Properties:
      DomainName: !Ref DomainName
      DomainNameConfigurations: [{ CertificateArn: !Ref CertificateArn, EndpointType: REGIONAL, SecurityPolicy: TLS_1_2 }]

  DomainMapping:
    Type: AWS::ApiGatewayV2::ApiMapping
    Condition: HasDomain
    Properties: { ApiId: !Ref Api, DomainName: !Ref Domain, Stage: !Ref Stage }

  # ---- HTTP functions. Processor time grows with memory: 1,769 MB is a whole core.

  ListStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/list-staff.zip
      MemorySize: 1024
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref UseIndex]

  CreateStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/create-staff.zip
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref UseIndex]

  UpdateStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/update-staff.zip
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref UseIndex]

  InviteStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/invite-staff.zip
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem]

  ActivateStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/activate-staff.zip
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem]

  SuspendStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/suspend-staff.zip
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref UseIndex]

  ReactivateStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/reactivate-staff.zip
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem]

  ExportStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/export-staff.zip
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies:
        - !Ref GetItem
        - !Ref BatchGetItem
        - !Ref PutItem
        - Statement: [{ Effect: Allow, Action: s3:GetObject, Resource: !Sub "${Bucket.Arn}/exports/*" }]

  ImportStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/import-staff.zip
      MemorySize: 1769 # reads 50,000 rows in one request
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies:
        - !Ref GetItem
        - !Ref BatchGetItem
        - !Ref Query
        - !Ref PutItem
        - !Ref DeleteItem
        - !Ref ConditionCheckItem
        - !Ref UseIndex
        - Statement:
            - { Effect: Allow, Action: [s3:GetObject, s3:PutObject], Resource: !Sub "${Bucket.Arn}/imports/*" }
            - { Effect: Allow, Action: s3:GetObject, Resource: !Sub "${Bucket.Arn}/feeds/*" }

  BulkStaff:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/bulk-staff.zip
      MemorySize: 1769
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies:
        - !Ref GetItem
        - !Ref BatchGetItem
        - !Ref Query
        - !Ref PutItem
        - !Ref UseIndex
        - Statement: [{ Effect: Allow, Action: [s3:GetObject, s3:PutObject], Resource: !Sub "${Bucket.Arn}/imports/*" }]

  Upcoming:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/upcoming.zip
      MemorySize: 1024
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref ConditionCheckItem, !Ref UseIndex]

  Sponsored:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/sponsored.zip
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref UseIndex]

  Reviews:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/reviews.zip
      MemorySize: 1024
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref UseIndex]

  Oidc:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/oidc.zip
      MemorySize: 1024 # signs, and now and then makes a key
      Environment:
        Variables:
          STAFFROOM_SIGNING_KEYS: !GetAtt SigningKeys.Id
          STAFFROOM_SIGNING_KEY_SERIES: !Ref SigningKeySeries
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref UseSigningKeys]

  Webhooks:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/webhooks.zip
      Environment:
        Variables:
          STAFFROOM_SECRET: !If [HasRetainedSecret, !Ref RetainedSecret, !GetAtt Secret.Id]
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref ReadSecret]

  Connectors:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/connectors.zip
      MemorySize: 1024
      Environment:
        Variables:
          STAFFROOM_BUCKET: !Ref Bucket
          STAFFROOM_SECRET: !If [HasRetainedSecret, !Ref RetainedSecret, !GetAtt Secret.Id]
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref UseIndex, !Ref ReadSecret]

  IdentityProviders:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/identity-providers.zip
      MemorySize: 1024 # verifies signatures, and now and then a password
      Environment:
        Variables:
          STAFFROOM_SECRET: !If [HasRetainedSecret, !Ref RetainedSecret, !GetAtt Secret.Id]
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref ReadSecret]

  Passkeys:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/passkeys.zip
      MemorySize: 1024 # verifies signatures, and now and then a password
      Environment:
        Variables:
          STAFFROOM_SECRET: !If [HasRetainedSecret, !Ref RetainedSecret, !GetAtt Secret.Id]
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref PutItem, !Ref DeleteItem, !Ref ReadSecret]

  Confirm:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/confirm.zip
      MemorySize: 1769 # hashes passwords
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref PutItem, !Ref DeleteItem]

  Session:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/session.zip
      MemorySize: 1769 # hashes passwords
      Environment:
        Variables:
          STAFFROOM_SECRET: !If [HasRetainedSecret, !Ref RetainedSecret, !GetAtt Secret.Id]
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ReadSecret]

  Scim:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/scim.zip
      MemorySize: 1769 # a filter that the staff index cannot answer reads every profile
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref ConditionCheckItem, !Ref UseIndex]

  Settings:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/settings.zip
      Environment: { Variables: { STAFFROOM_BUCKET: !Ref Bucket } }
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref ConditionCheckItem, !Ref UseIndex]

  # ---- Time

  ScheduleGroup:
    Type: AWS::Scheduler::ScheduleGroup
    Properties: { Name: !Ref AWS::StackName }

  ScheduleRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: sts:AssumeRole
            Principal: { Service: scheduler.amazonaws.com }
            Condition: { StringEquals: { aws:SourceArn: !GetAtt ScheduleGroup.Arn } }
      Policies:
        - PolicyName: wake
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - { Effect: Allow, Action: lambda:InvokeFunction, Resource: !GetAtt Boundary.Arn }
              - { Effect: Allow, Action: sqs:SendMessage, Resource: !GetAtt DeadLetters.Arn }

  Boundary:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/boundary.zip
      MemorySize: 256
      Timeout: 90 # may be woken a minute early
      # So that thousands starting at one midnight cannot starve the API.
      ReservedConcurrentExecutions: !If [Reserves, 10, !Ref AWS::NoValue]
      Policies: [!Ref GetItem, !Ref PutItem, !Ref DeleteItem]
      EventInvokeConfig: { DestinationConfig: { OnFailure: { Type: SQS, Destination: !GetAtt DeadLetters.Arn } } }

  Sweep:
    Type: AWS::Serverless::Function
    # It moves the schedules when the time zone changes, so it must be the last to learn of that.
    DependsOn: [CreateStaff, UpdateStaff, InviteStaff, ActivateStaff, SuspendStaff, ReactivateStaff, ImportStaff, Oidc,
                Confirm, Session, Scim, Sponsored, Reviews, Webhooks, Connectors, IdentityProviders, Passkeys, Boundary,
                RunJobs, RunBulkJobs, Deliver, MailEvents]
    Properties:
      CodeUri: functions/sweep.zip
      Environment: { Variables: { STAFFROOM_FORMER_TIME_ZONE: !Ref FormerTimeZone, STAFFROOM_BUCKET: !Ref Bucket } }
      Timeout: 280 # ends before the next begins, which is also its retry
      Policies: [!Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref PutItem, !Ref DeleteItem, !Ref UseIndex]
      EventInvokeConfig:
        MaximumRetryAttempts: 0
        DestinationConfig: { OnFailure: { Type: SQS, Destination: !GetAtt DeadLetters.Arn } }
      Events:
        Timer:
          Type: ScheduleV2
          Properties: { Name: !Sub "${AWS::StackName}-sweep", ScheduleExpression: rate(5 minutes) }

  # ---- Jobs. A runner's timeout is shorter than a job's lease.

  RunJobs:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/run-jobs.zip
      MemorySize: 1769 # writes exports and applies imports
      Timeout: 300
      # CloudFormation takes no aliases, but packaging writes this one out in full.
      Environment: &RunnerEnvironment
        Variables:
          STAFFROOM_BUCKET: !Ref Bucket
          STAFFROOM_SENDER: !Ref Sender
          STAFFROOM_CONFIGURATION_SET: !Ref ConfigurationSet
          STAFFROOM_SES_RATE: !Ref SesRate
          STAFFROOM_SCHEDULE_GROUP: !Ref ScheduleGroup
          STAFFROOM_SCHEDULE_ROLE_ARN: !GetAtt ScheduleRole.Arn
          STAFFROOM_BOUNDARY_ARN: !GetAtt Boundary.Arn
          STAFFROOM_DEAD_LETTER_ARN: !GetAtt DeadLetters.Arn
          STAFFROOM_QUEUE: !Ref Calls
      Policies:
        - !Ref RunningJobs
        - !Ref GetItem
        - !Ref BatchGetItem
        - !Ref Query
        - !Ref PutItem
        - !Ref DeleteItem
        - !Ref ConditionCheckItem
        - Statement:
            - { Effect: Allow, Action: [s3:GetObject, s3:PutObject], Resource: !Sub "${Bucket.Arn}/index/*" }
            - { Effect: Allow, Action: [s3:GetObject, s3:PutObject], Resource: !Sub "${Bucket.Arn}/exports/*" }
            - { Effect: Allow, Action: [s3:GetObject, s3:PutObject], Resource: !Sub "${Bucket.Arn}/imports/*" }
            - { Effect: Allow, Action: [s3:GetObject, s3:PutObject], Resource: !Sub "${Bucket.Arn}/feeds/*" }

  RunBulkJobs:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/run-bulk-jobs.zip
      # It paces its own mail, so one for each shard of the stream would exceed SES's rate.
      ReservedConcurrentExecutions: !If [Reserves, 1, !Ref AWS::NoValue]
      Timeout: 300
      Environment: *RunnerEnvironment
      Policies: [!Ref RunningJobs, !Ref GetItem, !Ref BatchGetItem, !Ref Query, !Ref Scan, !Ref PutItem, !Ref DeleteItem,
                 !Ref ConditionCheckItem, !Ref UseIndex]

  Fn::ForEach::Lanes:
    - Runner
    - [RunJobs, RunBulkJobs]
    - ${Runner}Stream:
        Type: AWS::Lambda::EventSourceMapping
        Properties:
          FunctionName: { Ref: !Ref Runner }
          EventSourceArn: !If [Restored, !Ref RestoredTableStream, !GetAtt Table.StreamArn]
          StartingPosition: TRIM_HORIZON
          BatchSize: !FindInMap [Lanes, !Ref Runner, BatchSize]
          FilterCriteria: { Filters: [{ Pattern: !FindInMap [Lanes, !Ref Runner, Filter] }] }
          FunctionResponseTypes: [ReportBatchItemFailures]
          # The sweep queues again whatever is given up on, so a bad record need not block its shard.
          MaximumRetryAttempts: 2
          BisectBatchOnFunctionError: true
          DestinationConfig: { OnFailure: { Destination: !GetAtt DeadLetters.Arn } }

  # ---- Calls to other servers. A message only names a destination: the table holds what it is owed.

  Calls:
    Type: AWS::SQS::Queue
    Properties:
      # Outlasts a destination's lease, so a message that comes again finds it free.
      VisibilityTimeout: 90
      SqsManagedSseEnabled: true
      RedrivePolicy: { deadLetterTargetArn: !GetAtt DeadLetters.Arn, maxReceiveCount: 5 }

  Deliver:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/deliver.zip
      Timeout: 55 # shorter than a destination's lease
      # It queues its own next round, which Lambda would otherwise stop after sixteen.
      RecursiveLoop: Allow
      Environment:
        Variables:
          STAFFROOM_QUEUE: !Ref Calls
          STAFFROOM_SECRET: !If [HasRetainedSecret, !Ref RetainedSecret, !GetAtt Secret.Id]
          STAFFROOM_SIGNING_KEYS: !GetAtt SigningKeys.Id
          STAFFROOM_SIGNING_KEY_SERIES: !Ref SigningKeySeries
      Policies:
        - !Ref GetItem
        - !Ref BatchGetItem
        - !Ref Query
        - !Ref PutItem
        - !Ref DeleteItem
        - !Ref ConditionCheckItem
        - !Ref ReadSecret
        - !Ref UseSigningKeys
        - Statement:
            - Effect: Allow
              Action: [sqs:SendMessage, sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes]
              Resource: !GetAtt Calls.Arn

  DeliverQueue:
    Type: AWS::Lambda::EventSourceMapping
    Properties:
      FunctionName: !Ref Deliver
      EventSourceArn: !GetAtt Calls.Arn
      # One destination to an invocation, so that a server which hangs holds up no other.
      BatchSize: 1

  # ---- Mail

  ConfigurationSet:
    Type: AWS::SES::ConfigurationSet
    Properties: { Name: !Ref AWS::StackName }

  MailProblems:
    Type: AWS::SES::ConfigurationSetEventDestination
    Properties:
      ConfigurationSetName: !Ref ConfigurationSet
      EventDestination:
        Enabled: true
        # Asking for clicks would send every link, with its token, through a tracker.
        MatchingEventTypes: [bounce, complaint, reject]
        EventBridgeDestination:
          EventBusArn: !Sub arn:${AWS::Partition}:events:${AWS::Region}:${AWS::AccountId}:event-bus/default

  MailEvents:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/mail-events.zip
      MemorySize: 256
      Policies: [!Ref GetItem, !Ref PutItem, !Ref DeleteItem]
      EventInvokeConfig: { DestinationConfig: { OnFailure: { Type: SQS, Destination: !GetAtt DeadLetters.Arn } } }
      Events:
        Rule:
          Type: EventBridgeRule
          Properties:
            Pattern:
              source: [aws.ses]
              detail-type: [Email Bounced, Email Complaint Received, Email Rejected]
              detail: { mail: { tags: { ses:configuration-set: [!Ref ConfigurationSet] } } }

  # ---- Logs and alarms. docs/operating.md has the remedy for each.

  # AccessLog is no longer written to. It holds what a stack logged before it had GatewayLog.
  Fn::ForEach::Logs:
    - Log
    - [FunctionLog, AccessLog]
    - ${Log}:
        Type: AWS::Logs::LogGroup
        Properties: { RetentionInDays: !Ref LogDays }

  # Under any other name, it would be added to a policy of the region's that has a size limit.
  GatewayLog:
    Type: AWS::Logs::LogGroup
    Properties: { LogGroupName: !Sub "/aws/vendedlogs/${AWS::StackName}-access", RetentionInDays: !Ref LogDays }

  DeadLetters:
    Type: AWS::SQS::Queue
    Properties: { MessageRetentionPeriod: 1209600, SqsManagedSseEnabled: true }

  Alarms:
    Type: AWS::SNS::Topic
    Properties: { Subscription: [{ Protocol: email, Endpoint: !Ref AlarmEmail }] }

  OverdueJobsMetric:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref FunctionLog
      FilterPattern: "{ $.overdue_jobs >= 0 }"
      MetricTransformations:
        - { MetricNamespace: !Sub "Staffroom/${AWS::StackName}", MetricName: OverdueJobs, MetricValue: $.overdue_jobs }

  HeldMailMetric:
    Type: AWS::Logs::MetricFilter
    Properties:
      LogGroupName: !Ref FunctionLog
      FilterPattern: "{ $.mail_held = 1 }"
      MetricTransformations:
        - { MetricNamespace: !Sub "Staffroom/${AWS::StackName}", MetricName: HeldMail, MetricValue: "1" }

  ApiErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Staffroom answered a request with an error of its own.
      Namespace: AWS/ApiGateway
      MetricName: 5xx
      Dimensions: [{ Name: ApiId, Value: !Ref Api }]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  Fn::ForEach::BackgroundFunctions:
    - Function
    - [Boundary, Sweep, RunJobs, RunBulkJobs, Deliver, MailEvents]
    - ${Function}ErrorsAlarm:
        Type: AWS::CloudWatch::Alarm
        Properties:
          AlarmDescription: A background function of Staffroom failed or ran out of time.
          Namespace: AWS/Lambda
          MetricName: Errors
          Dimensions: [{ Name: FunctionName, Value: { Ref: !Ref Function } }]
          Statistic: Sum
          Period: 300
          EvaluationPeriods: 1
          ComparisonOperator: GreaterThanThreshold
          Threshold: 0
          TreatMissingData: notBreaching
          AlarmActions: [!Ref Alarms]

  DeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: AWS gave up delivering an event to Staffroom.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{ Name: QueueName, Value: !GetAtt DeadLetters.QueueName }]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  OverdueJobsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Staffroom has owed a mail, schedule, file, logout or event for half an hour.
      Namespace: !Sub Staffroom/${AWS::StackName}
      MetricName: OverdueJobs
      Statistic: Maximum
      Period: 300
      # A failing job is counted only when it is tried again, which may be once an hour.
      EvaluationPeriods: 14
      DatapointsToAlarm: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  SweepSilentAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The sweep of Staffroom has not finished for half an hour.
      Namespace: !Sub Staffroom/${AWS::StackName}
      MetricName: OverdueJobs
      Statistic: SampleCount
      Period: 1800
      EvaluationPeriods: 1
      ComparisonOperator: LessThanThreshold
      Threshold: 1
      TreatMissingData: breaching
      AlarmActions: [!Ref Alarms]

  HeldMailAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: SES will not send for this account, so mail from Staffroom is waiting.
      Namespace: !Sub Staffroom/${AWS::StackName}
      MetricName: HeldMail
      Statistic: Sum
      Period: 300
      # A held mail may be tried only once an hour.
      EvaluationPeriods: 14
      DatapointsToAlarm: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  BounceRateAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: More than 4% of the mail from this account bounces. SES reviews an account at 5%.
      Namespace: AWS/SES
      MetricName: Reputation.BounceRate
      Statistic: Maximum
      Period: 3600
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0.04
      TreatMissingData: ignore
      AlarmActions: [!Ref Alarms]

  ReadThrottlingAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: DynamoDB has throttled reads by Staffroom for ten minutes.
      Namespace: AWS/DynamoDB
      MetricName: ReadThrottleEvents
      Dimensions: [{ Name: TableName, Value: !If [Restored, !Ref RestoredTable, !Ref Table] }]
      Statistic: Sum
      Period: 300
      # The SDK retries a brief spell.
      EvaluationPeriods: 2
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  WriteThrottlingAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: DynamoDB has throttled writes by Staffroom for ten minutes.
      Namespace: AWS/DynamoDB
      MetricName: WriteThrottleEvents
      Dimensions: [{ Name: TableName, Value: !If [Restored, !Ref RestoredTable, !Ref Table] }]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 2
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  # The table's own metrics leave out its indexes.
  Fn::ForEach::Indexes:
    - Index
    - [lists, due, invitations]
    - Fn::ForEach::Operations:
        - Operation
        - [Read, Write]
        - ${Index}Index${Operation}ThrottlingAlarm:
            Type: AWS::CloudWatch::Alarm
            Properties:
              AlarmDescription: DynamoDB has throttled an index of Staffroom's table for ten minutes.
              Namespace: AWS/DynamoDB
              MetricName: !Sub ${Operation}ThrottleEvents
              Dimensions:
                - { Name: TableName, Value: !If [Restored, !Ref RestoredTable, !Ref Table] }
                - { Name: GlobalSecondaryIndexName, Value: !Ref Index }
              Statistic: Sum
              Period: 300
              EvaluationPeriods: 2
              ComparisonOperator: GreaterThanThreshold
              Threshold: 0
              TreatMissingData: notBreaching
              AlarmActions: [!Ref Alarms]

  LambdaThrottlingAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Lambda turned away a sign-in to Staffroom.
      Namespace: AWS/Lambda
      MetricName: Throttles
      Dimensions: [{ Name: FunctionName, Value: !Ref Session }]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 0
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  UrgentStreamAgeAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Urgent jobs of Staffroom are reaching their runner five minutes late.
      Namespace: AWS/Lambda
      MetricName: IteratorAge
      Dimensions: [{ Name: FunctionName, Value: !Ref RunJobs }]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 300000
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  BulkStreamAgeAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: Bulk jobs of Staffroom are reaching their runner twelve hours late. The stream keeps a day.
      Namespace: AWS/Lambda
      MetricName: IteratorAge
      Dimensions: [{ Name: FunctionName, Value: !Ref RunBulkJobs }]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      ComparisonOperator: GreaterThanThreshold
      Threshold: 43200000
      TreatMissingData: notBreaching
      AlarmActions: [!Ref Alarms]

  Dashboard:
    Type: AWS::CloudWatch::Dashboard
    Properties:
      # Dashboards of every region share one list of names.
      DashboardName: !Sub ${AWS::StackName}-${AWS::Region}
      DashboardBody: !Sub
        - |
          {"widgets": [
          {"type": "metric", "width": 8, "height": 6, "properties": {"title": "Requests", "stat": "Sum", "region": "${AWS::Region}", "metrics": [
            ["AWS/ApiGateway", "Count", "ApiId", "${Api}"],
            ["AWS/ApiGateway", "4xx", "ApiId", "${Api}"],
            ["AWS/ApiGateway", "5xx", "ApiId", "${Api}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {"title": "Reply time in ms", "stat": "p95", "region": "${AWS::Region}", "metrics": [
            ["AWS/ApiGateway", "Latency", "ApiId", "${Api}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {"title": "Background errors", "stat": "Sum", "region": "${AWS::Region}", "metrics": [
            ["AWS/Lambda", "Errors", "FunctionName", "${Boundary}"],
            ["AWS/Lambda", "Errors", "FunctionName", "${Sweep}"],
            ["AWS/Lambda", "Errors", "FunctionName", "${RunJobs}"],
            ["AWS/Lambda", "Errors", "FunctionName", "${RunBulkJobs}"],
            ["AWS/Lambda", "Errors", "FunctionName", "${Deliver}"],
            ["AWS/Lambda", "Errors", "FunctionName", "${MailEvents}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {"title": "Work that is waiting", "stat": "Maximum", "region": "${AWS::Region}", "metrics": [
            ["Staffroom/${AWS::StackName}", "OverdueJobs"],
            ["Staffroom/${AWS::StackName}", "HeldMail"],
            ["AWS/SQS", "ApproximateNumberOfMessagesVisible", "QueueName", "${Calls.QueueName}"],
            ["AWS/SQS", "ApproximateNumberOfMessagesVisible", "QueueName", "${DeadLetters.QueueName}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {"title": "Age of the stream in ms", "stat": "Maximum", "region": "${AWS::Region}", "metrics": [
            ["AWS/Lambda", "IteratorAge", "FunctionName", "${RunJobs}"],
            ["AWS/Lambda", "IteratorAge", "FunctionName", "${RunBulkJobs}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {"title": "Throttling", "stat": "Sum", "region": "${AWS::Region}", "metrics": [
            ["AWS/DynamoDB", "ReadThrottleEvents", "TableName", "${Name}"],
            ["AWS/DynamoDB", "WriteThrottleEvents", "TableName", "${Name}"],
            ["AWS/Lambda", "Throttles", "FunctionName", "${Session}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {"title": "Capacity used", "stat": "Sum", "region": "${AWS::Region}", "metrics": [
            ["AWS/DynamoDB", "ConsumedReadCapacityUnits", "TableName", "${Name}"],
            ["AWS/DynamoDB", "ConsumedWriteCapacityUnits", "TableName", "${Name}"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {"title": "Mail of the whole account", "stat": "Sum", "region": "${AWS::Region}", "metrics": [
            ["AWS/SES", "Send"],
            ["AWS/SES", "Bounce"]]}},
          {"type": "metric", "width": 8, "height": 6, "properties": {"title": "Reputation with SES", "stat": "Maximum", "region": "${AWS::Region}", "metrics": [
            ["AWS/SES", "Reputation.BounceRate"],
            ["AWS/SES", "Reputation.ComplaintRate"]]}}]}
        - Name: !If [Restored, !Ref RestoredTable, !Ref Table]

Outputs:
  BaseUrl: { Value: !If [HasDomain, !Sub "https://${DomainName}", !GetAtt Api.ApiEndpoint] }
  DomainTarget: { Condition: HasDomain, Value: !GetAtt Domain.RegionalDomainName }
  TableName: { Value: !If [Restored, !Ref RestoredTable, !Ref Table] }
  SecretArn: { Value: !If [HasRetainedSecret, !Ref RetainedSecret, !GetAtt Secret.Id] }
  BucketName: { Value: !Ref Bucket }
  FunctionLogGroup: { Value: !Ref FunctionLog }
  AccessLogGroup: { Value: !Ref GatewayLog }
  FormerAccessLogGroup: { Value: !Ref AccessLog }
  DeadLettersUrl: { Value: !Ref DeadLetters }
  AlarmTopic: { Value: !Ref Alarms }
  DashboardName: { Value: !Ref Dashboard }
  SweepFunction: { Value: !Ref Sweep }
  # Lets the staffroom command tell whether it may write to the table.
  DataFormat: { Value: "3" }
  Sender: { Value: !Ref Sender }
  Institution: { Value: !Ref Institution }
  TimeZone: { Value: !Ref TimeZone }
  InvitationHours: { Value: !Ref InvitationHours }
